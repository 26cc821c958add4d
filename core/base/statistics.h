#pragma once

#include <vector>

namespace ptolemy {

/// The median of χ² with two degrees of freedom: a median squared distance in variances of one axis.
inline constexpr double medianChiSquared2 = 1.3863;

/// Far below anything measured. Added to a divisor, it keeps error-free data from dividing by zero.
inline constexpr double negligible = 1e-12;

/// Linearly interpolated quantile; 0 for no values.
double quantile(std::vector<double> values, double probability);
double median(std::vector<double> values);
/// Of pairs of value and weight; 0 for none.
double weightedMedian(std::vector<std::pair<double, double>> weighted);
double mean(const std::vector<double>& values);
/// Standard deviation about `centre` from the median absolute deviation.
double robustSigma(std::vector<double> values, double centre = 0);

/// The mean in multiples of its standard error.
double studentStatistic(const std::vector<double>& values);

/// Values that a statistic exceeds with probability `alpha`; two-sided for the normal and t distributions.
double chiSquaredCritical(double freedom, double alpha);
double normalCritical(double alpha);
double studentCritical(double freedom, double alpha);
double fisherCritical(double numerator, double denominator, double alpha);
/// Probability of exceeding `value`.
double chiSquaredTail(double freedom, double value);
double fisherTail(double numerator, double denominator, double value);

/// A statistic beside its critical value.
struct TestResult {
    double statistic = 0;
    double critical = 0;
    int freedom = 0;
    /// False where the test could not have failed, since the sigmas come from the very residuals that it
    /// judges.
    bool made = true;

    bool passed() const { return statistic <= critical; }
};

/// Significance levels of the overall model test and of the individual test for gross errors.
struct TestLevels {
    double overall = 0.05;
    double individual = 0.001;

    /// Throws Error unless both lie strictly between 0 and 1.
    void validate() const;
};

} // namespace ptolemy
