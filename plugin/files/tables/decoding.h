#pragma once

#include <QStringList>

namespace ptolemy::plugin {

struct Decoded {
    QString text;
    /// Clauses about "it", the file: that its code page had to be guessed, or that it is damaged.
    QStringList warnings = {};
};

/// The bytes as text. A byte-order mark decides first, then `encoding` if given, then the content.
/// A few damaged bytes become U+FFFD. Throws Error for an unknown encoding, one that plainly does not fit, or
/// a file that is not text.
Decoded decode(const QByteArray& bytes, const QString& encoding);

bool isUtf8(const QByteArray& bytes);

} // namespace ptolemy::plugin
