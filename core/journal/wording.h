#pragma once

#include "core/journal/findings.h"
#include "core/journal/remarks.h"

namespace ptolemy {

/// Makes the sentences for findings and remarks. The base class speaks English.
class Wording {
public:
    virtual ~Wording() = default;
    /// A phrase of wording.cpp in the reader's language, with the same placeholders %1 to %9.
    /// It may be called from several threads.
    virtual std::string translate(const char* phrase) const { return phrase; }

    /// Some places as a reader knows them, to follow "They lie". It may be called from several threads.
    virtual std::string whereAre(const std::vector<std::string>& ids) const;

    std::string sentence(const Finding& finding) const;
    std::string sentences(const std::vector<Remark>& remarks) const;
};

/// Whether the user must know of it before relying on the result.
bool isWarning(const Finding& finding);
/// "a lost fraction"; empty for whole degrees.
const char* phraseFor(ScribalError error);

} // namespace ptolemy
