#include "plugin/store/stored_memo.h"

#include <QCryptographicHash>
#include <QDataStream>
#include <QIODevice>

namespace ptolemy::plugin {
namespace {

QByteArray checksumOf(const QByteArray& bytes) {
    return QCryptographicHash::hash(bytes, QCryptographicHash::Sha256);
}

} // namespace

// A checksum, and then each value with its key before it.
QByteArray bytesOf(const Memo::Entries& entries) {
    QByteArray bytes;
    QDataStream stream(&bytes, QIODevice::WriteOnly);
    for (const auto& [key, values] : entries)
        for (const double value : values)
            stream << static_cast<quint64>(key) << value;
    return checksumOf(bytes) + bytes;
}

Memo::Entries memoEntriesIn(const QByteArray& bytes) {
    const QByteArray content = bytes.mid(QCryptographicHash::hashLength(QCryptographicHash::Sha256));
    Memo::Entries entries;
    for (QDataStream stream(bytes.startsWith(checksumOf(content)) ? content : QByteArray());
         !stream.atEnd();) {
        quint64 key = 0;
        double value = 0;
        stream >> key >> value;
        entries[key].push_back(value);
    }
    return entries;
}

} // namespace ptolemy::plugin
