#include "plugin/files/study/ruling.h"

#include "core/identification/suggest.h"
#include "plugin/files/text.h"

namespace ptolemy::plugin {

std::string wordFor(Decision decision) {
    return decision == Decision::Accepted ? "accepted" : decision == Decision::Rejected ? "rejected" : "";
}

std::optional<Decision> decisionIn(const QString& cell) {
    const QString word = cell.trimmed().toLower();
    if (word == "accepted" || word == "accept")
        return Decision::Accepted;
    if (word == "rejected" || word == "reject")
        return Decision::Rejected;
    if (word.isEmpty() || word == "open")
        return Decision::Open;
    // A single letter, a dash or a number may mean either, or nothing.
    if (const std::optional<bool> truth = truthOf(word); truth && word.size() > 1 && word.front().isLetter())
        return *truth ? Decision::Accepted : Decision::Rejected;
    return std::nullopt;
}

bool sameSite(ModernPoint a, ModernPoint b) {
    return isAmong(a, {b});
}

} // namespace ptolemy::plugin
