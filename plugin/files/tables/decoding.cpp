#include "plugin/files/tables/decoding.h"

#include "plugin/files/text.h"

#include <QTextCodec>

#include <algorithm>
#include <optional>
#include <utility>

namespace ptolemy::plugin {
namespace {

constexpr int sampleBytes = 1 << 20;

std::optional<QString> strictly(const QTextCodec& codec, const QByteArray& bytes) {
    QTextCodec::ConverterState state;
    QString text = codec.toUnicode(bytes.constData(), bytes.size(), &state);
    if (state.invalidChars > 0 || state.remainingChars > 0)
        return std::nullopt;
    return text;
}

/// Without a mark, UTF-16 shows by the zero half of each digit and delimiter.
QTextCodec* unmarkedUtf16(const QByteArray& bytes) {
    const int length = static_cast<int>(std::min<qsizetype>(bytes.size(), 4096));
    std::array<int, 2> zeros{};
    for (int i = 0; i < length; ++i)
        zeros[i % 2] += bytes[i] == '\0' ? 1 : 0;
    if (std::max(zeros[0], zeros[1]) * 8 < length ||
        std::min(zeros[0], zeros[1]) * 4 >= std::max(zeros[0], zeros[1]))
        return nullptr;
    return QTextCodec::codecForName(zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE");
}

/// How much the characters beyond ASCII look like words and angles rather than debris.
int plausibility(const QString& text) {
    static const QString common = QStringLiteral("äöüßéèêàâçîôùûìòáíóúñëïÄÖÜÉ");
    static const QString punctuation = QStringLiteral("’‘“”„–—…´½¼¾·\u00A0«»");
    int score = 0;
    for (int i = 0; i < text.size(); ++i) {
        const QChar c = text[i];
        if (c.unicode() < 128)
            continue;
        const QChar before = i > 0 ? text[i - 1] : QChar(' ');
        const QChar after = i + 1 < text.size() ? text[i + 1] : QChar(' ');
        const auto asciiLetter = [](QChar x) { return x.unicode() < 128 && x.isLetter() && x != 'L'; };
        const bool inLatinWord = asciiLetter(before) || asciiLetter(after);
        if (c == QChar(0xB0) || c == QChar(0xBA))
            score += before.isDigit() ? 3 : 1;
        else if (c.isUpper() && before.isLower())
            score -= 2;
        else if (c.script() == QChar::Script_Greek)
            score += inLatinWord ? -2 : c == QChar(0x3B0) ? 0 : 2;
        else if (c.isLetter())
            score += common.contains(c) && inLatinWord ? 3 : inLatinWord || c == QChar(0xE0) ? 1 : 0;
        else
            score += punctuation.contains(c) ? 1 : -2;
    }
    return score;
}

Decoded guessCodePage(const QByteArray& bytes) {
    const QByteArray sample = bytes.left(sampleBytes);
    const QTextCodec* best = nullptr;
    QString name;
    int highest = 0;
    for (const char* candidate : {"windows-1252", "windows-1253", "ISO-8859-7", "macintosh", "IBM850"})
        if (const QTextCodec* codec = QTextCodec::codecForName(candidate))
            if (const int score = plausibility(codec->toUnicode(sample));
                best == nullptr || score > highest) {
                best = codec;
                name = candidate;
                highest = score;
            }
    if (best == nullptr)
        fail(tr("it is not UTF-8, and this system knows no other encoding"));
    return {best->toUnicode(bytes),
            {tr("it is not Unicode, and its encoding was taken for %1. If names look wrong, set ENCODING")
                 .arg(name)}};
}

/// Whether the characters beyond ASCII are sound in the main. Such a file must not be read in a code page,
/// which would garble them all.
bool mostlySound(const QString& text) {
    const auto wide = std::count_if(text.begin(), text.end(), [](QChar c) { return c.unicode() >= 128; });
    const std::ptrdiff_t damaged = text.count(QChar::ReplacementCharacter);
    return wide > 2 * damaged;
}

Decoded withDamageNamed(const QString& text) {
    QStringList lines;
    qint64 line = 1;
    qint64 last = 0;
    for (const QChar c : text) {
        line += c == '\n' ? 1 : 0;
        if (c == QChar::ReplacementCharacter && std::exchange(last, line) != line)
            lines << QString::number(line);
    }
    return {text,
            {tr("some bytes are damaged or in another encoding, and were read as \uFFFD. Lines: %1")
                 .arg(lines.isEmpty() ? QString::number(line) : listOf(lines))}};
}

/// No more than one character in so many may be damaged for a file to count as text in its encoding.
constexpr int soundPerDamaged = 500;

Decoded decodeAny(const QByteArray& bytes, const QString& encoding) {
    const QTextCodec* codec = QTextCodec::codecForUtfText(bytes, nullptr);
    if (codec == nullptr && !encoding.isEmpty()) {
        codec = QTextCodec::codecForName(encoding.toUtf8());
        if (codec == nullptr)
            fail(tr("ENCODING \"%1\" is unknown; try UTF-8, windows-1252 or windows-1253").arg(encoding));
    }
    if (codec == nullptr)
        codec = unmarkedUtf16(bytes);
    if (const auto text = strictly(codec != nullptr ? *codec : *QTextCodec::codecForName("UTF-8"), bytes))
        return {*text};
    const QString text = codec != nullptr ? codec->toUnicode(bytes) : QString::fromUtf8(bytes);
    if (mostlySound(text) ||
        (codec != nullptr && text.count(QChar::ReplacementCharacter) <= 1 + text.size() / soundPerDamaged))
        return withDamageNamed(text);
    if (codec != nullptr)
        fail(tr("many of its bytes are not valid %1. Set ENCODING to its true encoding")
                 .arg(QString(codec->name())));
    return guessCodePage(bytes);
}

} // namespace

bool isUtf8(const QByteArray& bytes) {
    return strictly(*QTextCodec::codecForName("UTF-8"), bytes).has_value();
}

Decoded decode(const QByteArray& bytes, const QString& encoding) {
    Decoded decoded = decodeAny(bytes, encoding);
    QString& text = decoded.text;
    while (text.endsWith(QChar(0x1A)) || text.endsWith(QChar(0)))
        text.chop(1);
    if (const auto zeros = text.count(QChar(0)); zeros > text.size() / soundPerDamaged)
        fail(tr("it is not a text file"));
    else if (zeros > 0)
        decoded.warnings << withDamageNamed(text.replace(QChar(0), QChar::ReplacementCharacter)).warnings;
    text.remove(QChar(0xFEFF));
    return decoded;
}

} // namespace ptolemy::plugin
