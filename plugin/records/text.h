#pragma once

#include <QCoreApplication>
#include <QStringList>
#include <QVariant>

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace ptolemy::plugin {

inline QString tr(const char* text) {
    return QCoreApplication::translate("PtolemyRectifier", text);
}

inline QString qs(const std::string& text) {
    return QString::fromStdString(text);
}

/// A row's value by the name of its column; NULL if there is no such column.
using RowReader = std::function<QVariant(const char* column)>;

/// Throws Error, which the algorithm turns into a failed run with this message.
[[noreturn]] void fail(const QString& message);

/// "1, 6, 12"; a long list ends in "and 30 more".
QString listOf(const QStringList& items);

/// "a, b and c".
QString enumerated(const QStringList& items);
/// Without the parts that are empty or repeated.
QString joined(QStringList parts, const QString& separator = " ");
/// The phrase with the text in place of its %1; empty if the text is.
inline QString ifAny(const QString& phrase, const QString& text) {
    return text.isEmpty() ? QString() : phrase.arg(text);
}

/// A cell as trimmed text: empty for NULL, and the shortest exact form for a number.
QString cellText(const QVariant& value);
/// The form in which ids are compared: 7, "7" and 7.0 are one id, but "7,000" is another.
QString idText(const QVariant& value);
/// The text without accents and breathings.
QString withoutMarks(const QString& text);
bool hasGreek(QStringView text);
inline QString capitalised(const QString& text) {
    return text.left(1).toUpper() + text.mid(1);
}
/// A spreadsheet runs a CSV cell that begins like a formula, quoted or not; an apostrophe keeps it text.
QString guarded(const QString& text);
/// What a cell says that is yes or no in one of the usual ways; an empty one says no.
std::optional<bool> truthOf(const QString& text);
/// Names in the form in which the core compares them.
std::vector<std::string> comparableNames(const QStringList& names);

/// "Βόρειον ἄκρον (Boreion akron)" as its two names, the transliteration first; any other text by itself.
QStringList splitTransliteration(const QString& name);

} // namespace ptolemy::plugin
