#pragma once

#include <QString>

#include <vector>

namespace ptolemy::plugin {

struct Term {
    QString name;
    QString meaning;
};

/// The technical terms that a text uses.
std::vector<Term> termsIn(const QString& text);

} // namespace ptolemy::plugin
