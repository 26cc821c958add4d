#pragma once

#include <QString>

namespace ptolemy::plugin {

struct Decoded {
    QString text;
    /// The code page's name if it had to be guessed; empty for Unicode or a given encoding.
    QString guessed = {};
};

/// The bytes as text. A byte-order mark decides first, then `encoding` if given, then the content.
/// Throws Error for an unknown encoding, bytes that do not fit it, or a file that is not text.
Decoded decode(const QByteArray& bytes, const QString& encoding);

bool isUtf8(const QByteArray& bytes);

} // namespace ptolemy::plugin
