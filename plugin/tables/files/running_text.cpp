#include "plugin/tables/files/running_text.h"

#include "core/base/error.h"
#include "core/text/angle.h"
#include "core/text/names.h"
#include "plugin/records/passages.h"
#include "plugin/tables/files/prose.h"
#include "plugin/tables/place_text.h"
#include "plugin/tables/signs.h"

#include <QRegularExpression>

#include <map>

namespace ptolemy::plugin {
namespace {

/// Two angles in a line, as parseAngle() takes them.
struct AnglePair {
    int start = 0;
    int end = 0;
    QString lon;
    QString lat;
};

/// Those that have their signs for degrees. One that is garbled, as scans have them, is no angle.
std::vector<AnglePair> markedPairsIn(const QString& line) {
    static const QString angle = QStringLiteral(
        R"(\d{1,3}(?:[.,]\d+)?(?: ?[°º˚*]|['’](?=\d\d['’]))(?: ?\d{1,2} ?['′’](?: ?\d{1,2}["″])?| ?(?:[½⅓⅔¼¾⅙⅚]+|\d/\d+))"
        R"(| ?\d\d(?=[\s.,;)\]]|$)|(?! ?[^\s.,;]*[\d'’])|(?=\d\d°)))");
    static const QRegularExpression pair(
        QStringLiteral(
            R"((?<![\w!°'’/])(?<!\d[.,])(%1)(?: ?E\b)?(?:[\s.,;|/–—]|-(?!\d)|\([^()]{0,12}\)|\b(?:[a-z]|and|lat|latitude)\b)*)"
            R"((?|([-−]?%1)(?: ?(S|[Ss]outh|νότ|N|[Nn]orth)\b(?:\.L\b)?)?|(?:(?:on|under|at) the )?([Ee]quator)\b))")
            .arg(angle));
    std::vector<AnglePair> pairs;
    for (QRegularExpressionMatchIterator matches = pair.globalMatch(line); matches.hasNext();) {
        const QRegularExpressionMatch match = matches.next();
        const auto mended = [&](int part) {
            static const QRegularExpression strokeForDegrees(QStringLiteral(R"(^\d+\K['’])"));
            return match.captured(part).replace(strokeForDegrees, QStringLiteral("°"));
        };
        pairs.push_back({static_cast<int>(match.capturedStart()), static_cast<int>(match.capturedEnd()),
                         mended(1), (mended(2) + ' ' + match.captured(3)).trimmed()});
    }
    return pairs;
}

bool isAngle(const QStringList& words, Axis axis) {
    try {
        return std::abs(parseAngle(Signs().respelled(words.join(' '), axis).toStdString(), Notation::Decimal,
                                   axis)) <= (axis == Axis::Lon ? 360 : 90);
    } catch (const Error&) {
        return false;
    }
}

/// In any other notation, the angles end their line. The most words that make two count, if these part in one
/// way that is more even than all others.
std::vector<AnglePair> lastPairIn(const QString& line) {
    static const QRegularExpression word(
        QStringLiteral(R"((?<!\S)(?![.,;|/–—-]+(?:\s|$))(\S+?)[.,;]*(?!\S))"));
    constexpr int mostWords = 9;
    constexpr int longestPair = 100;
    QStringList words;
    std::vector<int> starts;
    for (auto matches = word.globalMatch(line, std::max<int>(0, static_cast<int>(line.size()) - longestPair));
         matches.hasNext();) {
        const QRegularExpressionMatch match = matches.next();
        words << match.captured(1);
        starts.push_back(static_cast<int>(match.capturedStart()));
    }
    const int count = static_cast<int>(words.size());
    for (int first = std::max(0, count - mostWords); first + 2 <= count; ++first) {
        std::multimap<int, int> splits;
        for (int split = first + 1; split < count; ++split)
            if (isAngle(words.mid(first, split - first), Axis::Lon) && isAngle(words.mid(split), Axis::Lat))
                splits.emplace(std::abs(first + count - 2 * split), split);
        if (splits.empty())
            continue;
        const auto [unevenness, split] = *splits.begin();
        if (splits.count(unevenness) > 1)
            break;
        return {{starts[first], static_cast<int>(line.size()), words.mid(first, split - first).join(' '),
                 words.mid(split).join(' ')}};
    }
    return {};
}

/// Takes the mark of a section off the start of a line, or notes a heading such as "Book II". Returns whether
/// a section begins. After "4.8[9].1", `ownNumbers` knows that chapter 9 is another edition's number for 8.
bool takeMark(QString& line, Passage& passage, QMap<std::pair<int, int>, int>& ownNumbers) {
    static const QRegularExpression whole(QStringLiteral(
        R"(^[§\[(\s]*((?:[1-8][.,]|[IV]{1,4}[., ]) ?\d{1,2}(?:\[\d+\])?[.,] ?\d{1,3}(?:[-–]\d+)?)[a-z]?[\]).:]*(?:\s+|$))"));
    static const QRegularExpression section(
        QStringLiteral(R"(^(?|§ ?(\d{1,3})\.?|[(\[](\d{1,3})[)\]]|(\d{1,3})\.)(?:\s+|$))"));
    static const QRegularExpression heading(
        QStringLiteral(
            R"(^(?:(?:book|buch|liber|livre|libro) ([1-8]|[iv]+)\b[\s.,:]*)?)"
            R"((?:(?:chapter|chapitre|chap\.|kapitel|kap\.|caput|capitolo|cap\.) ?(\d+|[ivx]+)\b[\s.,:]*)?)"),
        QRegularExpression::CaseInsensitiveOption);
    if (const QRegularExpressionMatch match = whole.match(line); match.hasMatch()) {
        passage = parsePassage(match.captured(1));
        if (const QString other = match.captured(1).section('[', 1).section(']', 0, 0); !other.isEmpty())
            ownNumbers[{passage.book, other.toInt()}] = passage.chapter;
        else if (passage.section > 1)
            passage.chapter = ownNumbers.value({passage.book, passage.chapter}, passage.chapter);
        else
            ownNumbers.clear();
        line.remove(0, match.capturedLength());
        return true;
    }
    if (const QRegularExpressionMatch match = heading.match(line); match.capturedLength() > 0) {
        passage = {match.capturedLength(1) > 0 ? numberIn(match.captured(1)) : passage.book,
                   numberIn(match.captured(2))};
        line.remove(0, match.capturedLength());
        return true;
    }
    const QRegularExpressionMatch match = section.match(line);
    if (!match.hasMatch() || passage.chapter == 0)
        return false;
    passage = {passage.book, passage.chapter, match.captured(1).toInt()};
    line.remove(0, match.capturedLength());
    return true;
}

/// The province that a chapter's opening names first, among those of about that number. Some editions count
/// more chapters than others, and `offset` is by how many this one did so far.
const KnownProvince* provinceOpenedBy(const QString& opening, const Passage& chapter, int& offset) {
    constexpr double sameName = 0.75;
    constexpr std::size_t shortestName = 4;
    // Its neighbours are named after that word.
    static const QRegularExpression neighbours(R"(\b(bounded|bordered|surrounded)\b.*)");
    const std::vector<std::string> words =
        wordsIn(comparableNames({QString(opening).remove(neighbours)}).front());
    const auto same = [&](const Stem& a, const Stem& b) {
        return rootOf(a.letters) == rootOf(b.letters) || likeness(a, b) >= sameName;
    };
    const KnownProvince* found = nullptr;
    std::pair<std::size_t, int> best(words.size(), 0);
    for (const KnownProvince& province : knownProvinces()) {
        const Passage own = parsePassage(province.chapter);
        if (own.book != chapter.book || std::abs(own.chapter - chapter.chapter) > 1)
            continue;
        for (const std::string& name :
             wordsIn(comparableNames({province.title + ' ' + province.code}).front()))
            for (std::size_t w = 0; w < words.size(); ++w)
                if (const std::pair rank(w, std::abs(chapter.chapter - own.chapter - offset));
                    rank < best && name.size() >= shortestName && same(stemOf(name), stemOf(words[w])))
                    std::tie(best, found) = std::tuple(rank, &province);
    }
    offset = found != nullptr ? chapter.chapter - parsePassage(found->chapter).chapter : offset;
    return found;
}

QString chapterOf(const Passage& passage) {
    return QStringLiteral("%1.%2").arg(passage.book).arg(passage.chapter);
}

} // namespace

std::optional<Table> readRunningText(Log& log, const QString& text) {
    static const QRegularExpression lineBreak("\r\n?|\n");
    static const QRegularExpression lostAngle(QStringLiteral(R"(\d ?[°º˚])"));
    constexpr std::size_t fewest = 3;
    constexpr int longestOpening = 400;
    QStringList lines = text.split(lineBreak);
    std::vector<Passage> passages;
    std::vector<bool> opens;
    QMap<std::pair<int, int>, int> ownNumbers;
    std::vector<std::vector<AnglePair>> pairs;
    for (Passage passage; QString & line : lines) {
        line = line.simplified();
        opens.push_back(takeMark(line, passage, ownNumbers));
        passages.push_back(passage);
        pairs.push_back(passage.known() ? markedPairsIn(line) : std::vector<AnglePair>());
    }
    const auto linesWithPairs = [&] {
        return pairs.size() - std::ranges::count_if(pairs, &std::vector<AnglePair>::empty);
    };
    const bool marked = linesWithPairs() >= fewest;
    for (int n = 0; n < lines.size() && !marked; ++n)
        if (passages[n].known() && pairs[n].empty())
            pairs[n] = lastPairIn(lines[n]);
    if (linesWithPairs() < fewest)
        return std::nullopt;

    Prose prose(text);
    std::vector<std::pair<int, const AnglePair*>> found;
    QMap<QString, QString> openings;
    QStringList unread;
    for (int n = 0; n < lines.size(); ++n) {
        if (!passages[n].known())
            continue;
        QString& opening = openings[chapterOf(passages[n])];
        if (opens[n])
            prose.beginSection(opening.isEmpty());
        opening = (opening + ' ' + lines[n]).left(longestOpening);
        int from = 0;
        for (const AnglePair& pair : pairs[n]) {
            prose.addPlace(lines[n].mid(from, pair.start - from), from > 0);
            found.emplace_back(n, &pair);
            from = pair.end;
        }
        if (const QString rest = lines[n].mid(from); rest.contains(lostAngle))
            unread << QString::number(n + 1);
        else
            prose.addLine(rest, from > 0);
    }

    const std::vector<ProsePlace> places = prose.places();
    std::vector<Line> rows;
    qint64 cells = 0;
    QHash<QString, int> counts;
    QHash<QString, const KnownProvince*> provinces;
    for (int offset = 0; const auto& [n, pair] : found) {
        const ProsePlace& place = places[rows.size()];
        const QString chapter = chapterOf(passages[n]);
        if (!provinces.contains(chapter))
            provinces[chapter] = provinceOpenedBy(openings[chapter], passages[n], offset);
        const KnownProvince province = provinces[chapter] != nullptr
                                           ? *provinces[chapter]
                                           : KnownProvince{chapter, tr("Chapter %1").arg(chapter), {}};
        const QString passage = chapter + '.' + QString::number(passages[n].section);
        addLine(
            rows,
            {n + 1,
             {passage + '.' + QString::number(++counts[passage]),
              passageIn(passage + '-' + QString::number(passages[n].lastSection)), province.code,
              province.title, place.type, place.name, pair->lon, pair->lat, place.heading, place.sentence}},
            cells);
    }
    log.note(tr("it is running text, with %1 pairs of coordinates in %2 chapters")
                 .arg(rows.size())
                 .arg(provinces.size()));
    if (!unread.isEmpty())
        log.caution(
            log.withList(tr("an angle that is garbled or stands alone gives no place."), tr("Lines"), unread)
                .chopped(1));
    return tableOf(
        {"id", "passage", "province", "province_title", "type", "name", "lon", "lat", "heading", "sentence"},
        std::move(rows));
}

} // namespace ptolemy::plugin
