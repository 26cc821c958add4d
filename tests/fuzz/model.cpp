#include "plugin/store/model_json.h"

using namespace ptolemy;

/// A model that is accepted gives finite positions.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    try {
        const Model model(
            plugin::modelFromJson(QByteArray(reinterpret_cast<const char*>(data), static_cast<int>(size))));
        const Pair total = plain(model.locate(0)) + plain(model.toModern({24, 59}).position) +
                           plain(model.toAncient({-4, 56}).position);
        if (!std::isfinite(sum(total)))
            std::abort();
    } catch (const Error&) {
        return 0;
    }
    return 0;
}
