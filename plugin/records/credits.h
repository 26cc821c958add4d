#pragma once

#include <QStringList>

#include <vector>

namespace ptolemy::plugin {

/// Whom the sites of a gazetteer are owed to.
struct Credit {
    /// A sentence with its licence and that licence's address, as far as these are known.
    QString sentence;
    /// For a list of works; it may be empty.
    QString reference = {};
};

/// By the address of one of its sites, or else by the name of its file. The sentence is empty if neither
/// tells.
Credit creditFor(const QString& address, const QString& file = {});
/// One for each gazetteer.
std::vector<Credit> creditsFor(const QStringList& addresses, const QString& file = {});
/// Their sentences.
QString inWords(const std::vector<Credit>& credits);

} // namespace ptolemy::plugin
