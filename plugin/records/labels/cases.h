#pragma once

#include <QSet>
#include <QStringList>

namespace ptolemy::plugin {

/// Puts names in Latin letters back into the nominative. An ending may belong to several declensions, so the
/// forms that the catalogue has elsewhere decide, and else the commonest.
class Cases {
public:
    /// A form of any case.
    void learn(const QString& name);
    /// Whether a name that it has learnt begins with this word.
    bool knows(const QString& word) const;

    QString ofRiver(const QString& name, bool latin) const;
    QString ofMountain(const QString& name) const;
    /// Of a name that a preposition governs, or of an island.
    QString ofPlace(const QString& name) const;
    /// Of a name with its noun, as in "Nigritin limnēn", if that noun shows another case.
    QString ofPhrase(const QString& words) const;

private:
    using Endings = std::vector<std::pair<QString, QStringList>>;
    QString nominative(const QString& name, const Endings& endings) const;

    QSet<QString> forms_;
};

} // namespace ptolemy::plugin
