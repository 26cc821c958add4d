#pragma once

#include <QString>

namespace ptolemy::plugin {

/// The encoding that the user has named for a file, if any, and the parameter in which to do that, if any.
struct Encoding {
    QString name = {};
    QString parameter = {};
};

/// A byte-order mark decides, then the encoding that is named, and otherwise the bytes are UTF-8. Throws
/// Error, with a clause about "it", the file, if they are not valid in that.
QString decode(const QByteArray& bytes, const Encoding& encoding);

} // namespace ptolemy::plugin
