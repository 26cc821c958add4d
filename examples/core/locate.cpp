#include <core/rectify/rectify.h>
#include <cstdio>

int main() {
    const ptolemy::Catalogue places = {{"a", {{{35, 40}}}, {{{10, 40}}}},
                                       {"b", {{{36.5, 40}}}, {{{11, 40}}}},
                                       {"c", {{{35, 41.2}}}, {{{10, 41}}}},
                                       {"lost", {{{38, 42.4}}}}};
    ptolemy::Monitor silent;
    const ptolemy::ModernPoint found = ptolemy::rectify(places, {}, silent).places.back().rectified;
    std::printf("%.4g %.4g\n", found.lon, found.lat);
}
