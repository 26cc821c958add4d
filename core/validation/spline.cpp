#include "core/validation/spline.h"

#include <Eigen/Cholesky>
#include <Eigen/QR>

namespace ptolemy {

// The kernel is positive definite on weights that no plane explains. Projected onto those, it takes
// Cholesky's method.
std::vector<ModernPoint> thinPlateSpline(const std::vector<Link>& links,
                                         const std::vector<AncientPoint>& targets) {
    using Eigen::Index;
    using Eigen::MatrixXd;
    const auto count = static_cast<Index>(links.size());
    const auto kernelAt = [&](AncientPoint point, Index first) {
        Eigen::RowVectorXd row(count - first);
        for (Index i = first; i < count; ++i) {
            const double squares = sum(squared(point - links[i].ancient));
            row[i - first] = squares > 0 ? squares * std::log(squares) : 0;
        }
        return row;
    };
    MatrixXd kernel(count, count);
    MatrixXd planes(count, 3);
    MatrixXd values(count, 2);
    for (Index i = 0; i < count; ++i) {
        kernel.col(i).tail(count - i) = kernelAt(links[i].ancient, i).transpose();
        planes.row(i) << 1, links[i].ancient.lon, links[i].ancient.lat;
        values.row(i) << links[i].modern.lon, links[i].modern.lat;
    }
    const Eigen::ColPivHouseholderQR<MatrixXd> plane(planes);
    if (plane.rank() < 3)
        return {};
    const MatrixXd basis = plane.householderQ() * MatrixXd::Identity(count, 3);
    const MatrixXd image = kernel.selfadjointView<Eigen::Lower>() * basis;
    const MatrixXd update = image - basis * (basis.transpose() * image + Eigen::Matrix3d::Identity()) / 2;
    for (Index k = 0; k < 3; ++k)
        for (Index j = 0; j < count; ++j)
            kernel.col(j).tail(count - j) -=
                update(j, k) * basis.col(k).tail(count - j) + basis(j, k) * update.col(k).tail(count - j);
    const Eigen::LLT<Eigen::Ref<MatrixXd>> factors(kernel);
    if (factors.info() != Eigen::Success)
        return {};
    const auto offPlane = [&](const MatrixXd& columns) -> MatrixXd {
        return columns - basis * (basis.transpose() * columns);
    };
    const MatrixXd weights = offPlane(factors.solve(offPlane(values)));
    const MatrixXd slopes = plane.solve(values - basis * (image.transpose() * weights));

    std::vector<ModernPoint> positions;
    for (const AncientPoint target : targets) {
        const Eigen::RowVectorXd at =
            kernelAt(target, 0) * weights + Eigen::RowVector3d(1, target.lon, target.lat) * slopes;
        positions.push_back({at[0], at[1]});
    }
    return positions;
}

} // namespace ptolemy
