#include "core/text/forms.h"

#include <cstdlib>

using namespace ptolemy;

/// Likeness is symmetric, and 1 for a stem with itself.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    for (const auto& form : readNames({std::string(reinterpret_cast<const char*>(data), size)}).forms)
        for (const Stem& stem : form.words)
            if (likeness(stem, stem) != 1 || likeness(stem, form.words[0]) != likeness(form.words[0], stem))
                std::abort();
    return 0;
}
