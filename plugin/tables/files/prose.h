#pragma once

#include "plugin/tables/files/clause.h"

#include <QSet>
#include <QStringList>

#include <span>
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
    /// Whether its sentence follows a border.
    bool onBorder = false;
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
    Subject subjectIn(const QString& clause) const;
    void beginList(const QString& heading);

    /// A place's list, and the type of the place before it.
    struct Surroundings {
        QString type;
        QString heading;
        std::span<const ProsePlace> members;
        QString before;
    };
    QString typeOf(const ProsePlace& own, const Surroundings& around) const;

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
    /// The last line, if it had no coordinates, and whether its sentence goes on.
    QString unfinished_;
    bool goesOn_ = false;
};

} // namespace ptolemy::plugin
