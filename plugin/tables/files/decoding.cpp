#include "plugin/tables/files/decoding.h"

#include "plugin/records/text.h"

#include <QTextCodec>

namespace ptolemy::plugin {

QString decode(const QByteArray& bytes, const Encoding& encoding) {
    QTextCodec* named = QTextCodec::codecForName(encoding.name.isEmpty() ? "UTF-8" : encoding.name.toUtf8());
    if (named == nullptr)
        fail(tr("%1 \"%2\" is unknown; try windows-1252 or windows-1253")
                 .arg(encoding.parameter, encoding.name));
    const QTextCodec* codec = QTextCodec::codecForUtfText(bytes, named);
    QTextCodec::ConverterState state(QTextCodec::ConvertInvalidToNull);
    QString text = codec->toUnicode(bytes.constData(), static_cast<int>(bytes.size()), &state);
    if (const auto invalid = text.indexOf(QChar(0));
        invalid >= 0 || state.invalidChars + state.remainingChars > 0)
        fail(tr("line %1 is no valid text in %2. Save the file as \"CSV UTF-8\"")
                 .arg(QString::number(text.left(invalid).count('\n') + 1), codec->name()) +
             ifAny(tr(", or name its encoding in %1, such as windows-1252"), encoding.parameter));
    // Files that were joined have a mark within them, and DOS ends a file with a sign of its own.
    return text.remove(QChar(0xFEFF)).remove(QChar(0x1A));
}

} // namespace ptolemy::plugin
