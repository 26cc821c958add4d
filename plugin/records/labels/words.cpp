#include "plugin/records/labels/words.h"

#include "core/text/phrases.h"
#include "plugin/records/text.h"

#include <QHash>
#include <QRegularExpression>

namespace ptolemy::plugin {
namespace {

/// A star stands for any ending. The English prepositions, parts and directions come after a bar.
const std::vector<std::pair<Sense, const char*>> vocabulary = {
    {Sense::Article, "he ho to ta hai hoi the of a an another"},
    {Sense::ObliqueArticle, "tou tes ton ten tois tous tas tais te"},
    {Sense::Filler, "kaloumen* legomen* eiremen* eiretai ektetheimenon diorismenon epekh* moiras thesis "
                    "thesin theseos theseis theseon toutestin grammen gramme ephexes hexes ekhomenon eti oun "
                    "hou hes hon hos hen auto auton auten autois toutois tauten arithmon homonum* homoios "
                    "koinos episemos mekous kurtotetos skhematos rheo* rheusi rheousi pherousa heis henos "
                    "mia mian duo treis deka pente hepta heter* alla anonuma mesogeios eisballei diorizon "
                    "rhuseis hele poiountes gradus qui quae dictus called so-called next degrees position is "
                    "which that this those it itself extends much farthest most more whose where are were "
                    "one lie lies flows begins becomes as far just aforementioned above-mentioned situated "
                    "similarly inland"},
    {Sense::Opening, "men"},
    {Sense::Continuing, "de d autou autes eius its"},
    {Sense::And, "kai et and"},
    {Sense::Or, "e etoi sive seu vel or"},
    {Sense::Then, "eita deinde then"},
    {Sense::Legion, "legion legeion legio"},
    {Sense::At, "kata kat kath katho en hupo hup huper para peri dia ad apud iuxta sub | in at on near upon "
                "off by beside along under below above beyond between opposite through"},
    {Sense::From, "apo aph ek ab ex | from"},
    {Sense::Towards, "pros eis epi mekhri heos cum versus | toward towards with into until entering"},
    {Sense::After, "meta met post | after"},
    {Sense::Source,
     "pege pegai pegas pegon kephale kephales arkhe arkhai arkhes fons fontes | source sources springs"},
    {Sense::Mouth, "ekbol* stoma* eiskhusis anakhusis ostium ostia aestuarium | mouth mouths estuary outlet "
                   "outlets outflow*"},
    {Sense::Bend, "epistroph* epistrephei kampe peristrophe flexus | bend bends turn turns turning"},
    {Sense::Confluence, "sumbole sunaph* sunapt* sumballei confluens | confluence junction union join joins "
                        "unite unites reunite connects"},
    {Sense::Branch, "ektrop* ektrep* ektrapeis skhizetai | divergence branch fork diverted"},
    {Sense::Middle, "metaxu meson mesa medium | middle midpoint mid-point centre center"},
    {Sense::End, "peras perat* telos horion horiou finis | terminus end limit extrem* boundary "
                 "border bounded bordered line terminat*"},
    {Sense::Stretch, "meros merei tmema* pars | part point"},
    {Sense::Cape, "exokhe akron akra akroterio* promontorium promunturium | promontory cape headland peak"},
    {Sense::Recess, "mukhos mukhou mukhon mukho | innermost recess"},
    {Sense::North, "arktik* arktous boreion boreiot* septentrion* borealis | north norther* northward*"},
    {Sense::East, "anatoli* anatolas heoon oriental* | east easter* eastward*"},
    {Sense::South,
     "notion notiou notiot* mesembri* australis australe meridional* | south souther* southward*"},
    {Sense::West, "dutik* dusmi* dusmas dusmon occidental* | west wester* westward*"},
    {Sense::First, "prote primus | first"},
    {Sense::Second, "deutera secundus | second"},
    {Sense::Third, "trite tertius | third"}};

struct Meaning {
    Sense sense = Sense::Common;
    bool english = false;
};

Meaning meaningOf(const QString& key) {
    static const auto meanings = [] {
        QHash<QString, Meaning> made;
        for (const auto& [sense, list] : vocabulary)
            for (bool english = false; const QString& word : QString::fromLatin1(list).split(' ')) {
                english = english || word == "|";
                made[word] = {sense, english};
            }
        return made;
    }();
    constexpr int shortestBeginning = 4;
    if (const auto whole = meanings.find(key); whole != meanings.end())
        return *whole;
    for (auto length = key.size(); length >= shortestBeginning; --length)
        if (const auto begun = meanings.find(key.left(length) + '*'); begun != meanings.end())
            return *begun;
    return {};
}

/// Letter by letter, as the vocabulary has its words, or as scholars spell names: Ankyra for Agkura.
enum class Romanisation { Literal, Scholarly };

QString romanised(const QString& word, Romanisation style) {
    static const QStringList letters =
        QStringLiteral("a b g d e z ē th i k l m n x o p r s s t u ph kh ps ō").split(' ');
    static const std::vector<std::pair<QRegularExpression, const char*>> conventions = {
        {QRegularExpression("g(?=[gkx])"), "n"},
        {QRegularExpression(QStringLiteral("(?<![aeēoō])u|u\u0308")), "y"},
        {QRegularExpression("kh"), "ch"},
        {QRegularExpression("rr"), "rrh"}};
    constexpr int alpha = 0x03B1;
    const QChar roughBreathing(0x0314);
    const QChar diaeresis(0x0308);
    if (word.front().script() != QChar::Script_Greek)
        return word;
    const QString parted = word.toLower().normalized(QString::NormalizationForm_D);
    QString roman;
    for (const QChar letter : parted)
        if (!letter.isMark() || letter == diaeresis)
            roman += letters.value(letter.unicode() - alpha, letter);
    for (const auto& [pattern, spelling] : conventions)
        if (style == Romanisation::Scholarly)
            roman.replace(pattern, spelling);
    roman.remove(diaeresis);
    // The breathing stands on the first vowel or diphthong, or on a rho.
    if (parted.left(4).contains(roughBreathing) && QStringLiteral("aeēioōuyr").contains(roman.front()) &&
        !roman.mid(1, 3).contains("rr"))
        roman.insert(roman.startsWith('r') ? 1 : 0, 'h');
    return word.front().isUpper() ? capitalised(roman) : roman;
}

/// A capital makes a name of any word, unless it only begins the entry or an English title.
bool isName(const EntryWord& word, bool first, bool alone, bool english) {
    const QString letters = word.text.left(word.text.startsWith('h') ? 2 : 1); // An edition writes hAimon.
    if (letters == letters.toLower() &&
        (letters != letters.toUpper() || (letters.front().isDigit() && !alone)))
        return false;
    if (word.sense == Sense::Common)
        return word.feature == PlaceKind::Unknown || alone;
    if (word.sense == Sense::Legion || word.sense == Sense::And)
        return false;
    // An English text keeps a Greek or Latin word only as a name.
    if (alone || (english && word.sense >= Sense::Source && !meaningOf(word.key).english))
        return true;
    if (isOrdinalOrDirection(word.sense))
        return !english;
    if (isPreposition(word.sense))
        return !first || word.key == "ad";
    return isPart(word.sense) ? !english && !first && word.sense != Sense::Cape && word.sense != Sense::Mouth
                              : word.sense == Sense::Filler || !(first || english);
}

} // namespace

QString originalOf(const QStringList& names) {
    // Transliterations differ in their breathings, and in how they write a gamma before a kappa.
    const auto lettersOf = [](const QString& name) {
        QString letters;
        for (const EntryWord& word : wordsOfEntry(name))
            letters += word.key.front().isLetter() ? word.key : QString();
        return letters.remove('h').replace('k', 'g');
    };
    const QString greek = names.value(1);
    return hasGreek(greek) && lettersOf(greek) == lettersOf(names.first()) ? greek : names.value(0);
}

std::vector<EntryWord> wordsOfEntry(const QString& text) {
    static const QRegularExpression pattern(R"(([^\p{L}\p{N}]*)([\p{L}\p{N}][\p{L}\p{M}\p{N}'’-]*\.?))");
    static const QRegularExpression editorial(R"((?<=\p{L})[\[(](\p{L}+)[\])])");
    // As in "the White (Leuke) mountains".
    static const QRegularExpression gloss(R"( \(\p{Lu}\p{L}+\)(?= \p{Ll}))");
    static const QRegularExpression division(R"([,;(\[_/])");
    static const QRegularExpression englishWord(R"(\b(of|the|its|river|end|point)\b)",
                                                QRegularExpression::CaseInsensitiveOption);
    constexpr int longestEntry = 300;
    constexpr int longestAbbreviation = 5;
    const QString entry = text.left(longestEntry).replace(editorial, "\\1").remove(gloss);
    std::vector<EntryWord> words;
    for (QRegularExpressionMatchIterator matches = pattern.globalMatch(entry); matches.hasNext();) {
        const QRegularExpressionMatch match = matches.next();
        EntryWord word{match.captured(2), {}, {}};
        word.roman = romanised(word.text, Romanisation::Scholarly).remove('.');
        if (word.text.size() > longestAbbreviation)
            word.text.remove('.');
        word.key = withoutMarks(romanised(word.text, Romanisation::Literal)).remove('.').toLower();
        if (word.text.front().script() == QChar::Script_Greek)
            word.text = word.roman;
        word.sense = word.roman == "te"                      ? Sense::Filler
                     : word.key == "where" && !words.empty() ? Sense::At
                     : word.roman == QStringLiteral("tō")    ? Sense::ObliqueArticle
                                                             : meaningOf(word.key).sense;
        word.feature = word.key.startsWith("limn") && word.text.front().isLower() ? PlaceKind::Lake
                       : word.key.startsWith("thala") && word.text.front().isLower()
                           ? PlaceKind::Gulf
                           : kindNamedBy(word.key.toStdString());
        word.apart = match.captured(1).contains(division);
        words.push_back(word);
    }
    // A preposition that governs nothing is a noun, as in "trading post" and "Dia island".
    for (auto word = words.begin(); word != words.end(); ++word)
        if (const auto next = word + 1; isPreposition(word->sense) && !meaningOf(word->key).english &&
                                        (word != words.begin() || word->text.front().isUpper()) &&
                                        (next == words.end() || next->sense == Sense::And ||
                                         (next + 1 == words.end() && next->key == "island")))
            word->sense = Sense::Common;
    const bool english = entry.contains(englishWord);
    for (EntryWord& word : words)
        if (isName(word, &word == words.data(), words.size() == 1, english))
            word.sense = Sense::Name;
    // A town may be called "Cape".
    if (words.size() == 2 && isPart(words[0].sense) && words[0].text.front().isUpper() &&
        words[1].feature == PlaceKind::Town) {
        words[0].sense = Sense::Name;
        words[0].feature = PlaceKind::Unknown;
    }
    return words;
}

} // namespace ptolemy::plugin
