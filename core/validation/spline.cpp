#include "core/validation/spline.h"

#include "core/base/linear.h"

namespace ptolemy {

// The kernel is positive definite on weights that no plane explains. Projected onto those, it takes
// Cholesky's method.
std::vector<ModernPoint> thinPlateSpline(const std::vector<Link>& links,
                                         const std::vector<AncientPoint>& targets) {
    const auto count = static_cast<Index>(links.size());
    const auto kernelAt = [&](AncientPoint point, Index first) {
        Eigen::RowVectorXd row(count - first);
        for (Index i = first; i < count; ++i) {
            const double squares = sum(squared(point - links[i].ancient));
            row[i - first] = squares > 0 ? squares * std::log(squares) : 0;
        }
        return row;
    };
    if (count < 3)
        return {};
    const AncientPoint origin = links.front().ancient;
    MatrixXd kernel(count, count);
    MatrixXd planes(count, 3);
    MatrixXd values(count, 2);
    for (Index i = 0; i < count; ++i) {
        kernel.col(i).tail(count - i) = kernelAt(links[i].ancient, i).transpose();
        kernel.row(i).tail(count - i - 1) = kernel.col(i).tail(count - i - 1).transpose().eval();
        planes.row(i) << 1, links[i].ancient.lon - origin.lon, links[i].ancient.lat - origin.lat;
        values.row(i) << links[i].modern.lon, links[i].modern.lat;
    }
    // On a line, the points leave the last of the three planes no length of its own.
    constexpr double flattest = 1e-7;
    const Cholesky plane(crossProduct(planes, planes));
    if (!plane.valid() ||
        plane.factor().diagonal().minCoeff() < flattest * plane.factor().diagonal().maxCoeff())
        return {};
    const MatrixXd basis = plane.whiten(planes.transpose()).transpose();
    const MatrixXd image = product(kernel, basis);
    const MatrixXd update = image - product(basis, crossProduct(basis, image) + MatrixXd::Identity(3, 3)) / 2;
    for (Index k = 0; k < 3; ++k)
        for (Index j = 0; j < count; ++j)
            kernel.col(j).tail(count - j) -=
                update(j, k) * basis.col(k).tail(count - j) + basis(j, k) * update.col(k).tail(count - j);
    const Cholesky factors(std::move(kernel));
    if (!factors.valid())
        return {};
    const auto offPlane = [&](const MatrixXd& columns) -> MatrixXd {
        return columns - product(basis, crossProduct(basis, columns));
    };
    const MatrixXd weights = offPlane(factors.solve(offPlane(values)));
    const MatrixXd slopes =
        plane.solve(crossProduct(planes, values - product(basis, crossProduct(image, weights))));

    std::vector<ModernPoint> positions;
    for (const AncientPoint target : targets) {
        const Eigen::RowVectorXd at = product(kernelAt(target, 0), weights) + slopes.row(0) +
                                      (target.lon - origin.lon) * slopes.row(1) +
                                      (target.lat - origin.lat) * slopes.row(2);
        positions.push_back({at[0], at[1]});
    }
    return positions;
}

} // namespace ptolemy
