#pragma once

#include "core/base/error.h"

#include <gmock/gmock.h>
#ifndef PTOLEMY_BARE_TOOLCHAIN
#include <rapidcheck.h>
#endif

namespace ptolemy::support {

/// The message of the Error that the call throws; empty if it throws none.
template <class Call>
std::string refusal(Call call) {
    try {
        call();
    } catch (const Error& error) {
        return error.what();
    }
    return {};
}

#ifndef PTOLEMY_BARE_TOOLCHAIN
/// Checks a RapidCheck property with a fixed seed.
template <class Property>
void expectProperty(Property property) {
    rc::detail::TestParams parameters;
    parameters.seed = 20140231;
    parameters.maxSuccess = 400;
    const rc::detail::TestResult result =
        rc::detail::checkTestable(property, rc::detail::TestMetadata(), parameters);
    std::ostringstream message;
    rc::detail::printResultMessage(result, message);
    EXPECT_TRUE(result.template is<rc::detail::SuccessResult>()) << message.str();
}
#endif

/// An angle from degrees and minutes; the sign of the degrees holds for both.
constexpr double dm(double degrees, double minutes) {
    return degrees < 0 ? degrees - minutes / 60 : degrees + minutes / 60;
}
inline constexpr double minute = 1.0 / 60;

} // namespace ptolemy::support
