#pragma once

#include <QStringList>

namespace ptolemy::plugin {

/// How a name fits what was typed, from the best down.
enum class NameFit { Whole, Word, Stem, Beginning, Part, None };

/// Some names, prepared for a search in any case and with or without accents and punctuation.
class NameKeys {
public:
    /// With `stems`, a Latin spelling also finds the Greek one.
    explicit NameKeys(const QStringList& names = {}, bool stems = false);

private:
    friend class NameQuery;
    QString words_;
    QString stems_;
};

class NameQuery {
public:
    explicit NameQuery(const QString& text);

    bool empty() const { return part_.isEmpty(); }
    NameFit fitOf(const NameKeys& keys) const;

private:
    QString part_;
    QString word_;
    QString beginning_;
    QString whole_;
    QString stem_;
};

/// From 0 to 1, for the two words of these names that sound most alike.
double likenessOf(const QStringList& first, const QStringList& second);

} // namespace ptolemy::plugin
