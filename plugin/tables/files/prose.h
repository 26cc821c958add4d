#pragma once

#include <QSet>
#include <QStringList>

#include <vector>

namespace ptolemy::plugin {

struct ProsePlace {
    /// The words that name it or, if it has no name, say what it is.
    QString name;
    /// All of its words, if they are more than these.
    QString sentence;
    QString heading;
    /// Coast, inland, islands, mountains or boundaries.
    QString type;
};

/// Finds the name, the heading and the type of each place in the words before its coordinates. It knows
/// English; in another language a line's words are taken whole.
class Prose {
public:
    /// The whole text shows which words are no names, since it has them without a capital too.
    explicit Prose(const QString& text);

    void beginSection(bool ofNewChapter);
    /// `continues` is true for the words that follow a pair of coordinates in its line.
    void addLine(const QString& words, bool continues);
    void addPlace(const QString& words, bool continues);
    std::vector<ProsePlace> places() const;

private:
    bool isProper(const QString& word) const;
    bool hasName(const QString& words) const;
    /// Splits a clause into what leads up to the name, and the name.
    std::pair<QString, QString> splitClause(QString clause) const;
    void beginList(const QString& heading);

    /// The places under one heading or in one section.
    struct List {
        std::size_t first = 0;
        QString heading;
        bool opensChapter = false;
    };
    QSet<QString> commonWords_;
    std::vector<ProsePlace> places_;
    std::vector<List> lists_{{}};
    QString heading_;
    /// The last line, if it had no coordinates and its sentence goes on.
    QString unfinished_;
};

} // namespace ptolemy::plugin
