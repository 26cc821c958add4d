#include "core/collation/mention.h"

#include "core/base/parallel.h"

namespace ptolemy {
namespace {

/// Editions put one name into different cases, so that only the roots may agree.
double wordLikeness(const Stem& a, const Stem& b) {
    constexpr double sameRoot = 0.9;
    return a.letters == b.letters                   ? 1
           : rootOf(a.letters) == rootOf(b.letters) ? std::max(sameRoot, likeness(a, b))
                                                    : likeness(a, b);
}

} // namespace

std::vector<Names> namesOf(std::span<const Mention> mentions) {
    std::vector<Names> names(mentions.size());
    parallelFor(mentions.size(), [&](std::size_t i) { names[i] = readNames(mentions[i].names); });
    return names;
}

double bearsName(const Names& place, const Names& wanted) {
    double best = 0;
    for (const NameForm& sought : wanted.forms)
        for (const NameForm& own : place.forms) {
            double total = 0;
            for (const Stem& word : sought.words) {
                double most = 0;
                for (const Stem& other : own.words)
                    most = std::max(most, wordLikeness(word, other));
                total += most;
            }
            best = std::max(best, total / static_cast<double>(sought.words.size()));
        }
    return best;
}

} // namespace ptolemy
