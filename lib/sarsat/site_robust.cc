// SPDX-License-Identifier: GPL-3.0-or-later
#include "site_plane.h"
#include <gnuradio/emscan/base/statistics.h>
#include <gnuradio/emscan/sarsat/site.h>
#include <Eigen/LU>

namespace gr::emscan {
namespace {

// Good passes scatter as Student's t with this many degrees of freedom. The rest fall
// anywhere within the reach of a site.
constexpr double freedom = 6;
constexpr double stray_area_km2 = pi * 50 * 50;
// Until the passes show otherwise, one scatters by this much along each axis.
constexpr double usual_sigma_km = 6;
// Passes share elements, a station's clock and the ground's height.
constexpr double shared_sigma_km = 0.3;

struct pass_place {
    Eigen::Vector2d offset_km;
    Eigen::Matrix2d
        axes; ///< rows along its error's axes, each over that axis's relative size
};

/// Sub-carriers share their errors, so a pass gives one place.
pass_place place_of(const std::vector<const pass_solution*>& pass,
                    const local_plane& plane,
                    double usual_size_km)
{
    std::vector<double> east_km;
    std::vector<double> north_km;
    for (const pass_solution* each : pass) {
        const Eigen::Vector2d offset_km = plane.offset_km(each->real().place);
        east_km.push_back(offset_km.x());
        north_km.push_back(offset_km.y());
    }
    pass_place place{ { median(east_km), median(north_km) },
                      Eigen::Matrix2d::Identity() };
    // The mirror lies straight across the track.
    if (const solution_side& mirror = pass.front()->mirror(); mirror.exists())
        if (const Eigen::Vector2d way = plane.offset_km(mirror.place) - place.offset_km;
            way.norm() > 1)
            place.axes << way.normalized().transpose(), way.unitOrthogonal().transpose();
    if (const error_ellipse& own = pass.front()->real().ellipse95;
        own.minor_km > 0 && own.major_km > 0 && std::isfinite(own.azimuth_deg)) {
        // The plane's north is that of its origin, which only a pole tells apart.
        const Eigen::Vector2d major =
            (plane.offset_km(
                 destination(pass.front()->real().place, { 1, own.azimuth_deg })) -
             plane.offset_km(pass.front()->real().place))
                .normalized();
        place.axes << major.transpose() * usual_size_km / own.major_km,
            major.unitOrthogonal().transpose() * usual_size_km / own.minor_km;
    } else if (const double cta_deg = std::abs(pass.front()->real().cta_deg);
               cta_deg >= 0) {
        // Under the track a curve says little of the side's distance, and far out it is
        // short.
        place.axes.row(0) /= std::hypot(1, 2 / (cta_deg + 0.5));
        place.axes /= std::hypot(1, std::pow(std::min(cta_deg, 30.0) / 20, 2));
    }
    return place;
}

} // namespace

place_estimate
robust_estimate(const std::vector<std::vector<const pass_solution*>>& passes)
{
    const local_plane plane(passes.at(0).front()->real().place);
    std::vector<pass_place> places;
    std::vector<double> sizes_km;
    for (const auto& pass : passes)
        sizes_km.push_back(std::sqrt(pass.front()->real().ellipse95.major_km *
                                     pass.front()->real().ellipse95.minor_km));
    const double usual_size_km = median(sizes_km);
    std::array<std::vector<double>, 2> values;
    for (const auto& pass : passes) {
        places.push_back(place_of(pass, plane, usual_size_km));
        for (const int i : { 0, 1 })
            values.at(i).push_back(places.back().offset_km[i]);
    }
    Eigen::Vector2d centre_km(median(values[0]), median(values[1]));
    std::vector<double> distances_km;
    for (const auto& each : places)
        distances_km.push_back((each.offset_km - centre_km).norm());

    // Expectation and maximisation, for the centre, both scatters and the share of
    // strays.
    const auto count = static_cast<double>(places.size());
    Eigen::Array2d variances = Eigen::Array2d::Constant(
        std::pow(std::max(0.05, median(distances_km) / 1.18), 2));
    double stray_share = 0.15;
    double good = count;
    Eigen::Matrix2d information;
    for (int round = 0; round < 30; ++round) {
        information.setZero();
        Eigen::Vector2d pull = Eigen::Vector2d::Zero();
        Eigen::Array2d squares = Eigen::Array2d::Zero();
        good = 0;
        for (const auto& each : places) {
            const Eigen::Array2d error_km = each.axes * (each.offset_km - centre_km);
            const double tail = 1 / (1 + (error_km.square() / variances).sum() / freedom);
            const double density = (1 - stray_share) * std::abs(each.axes.determinant()) *
                                   std::pow(tail, freedom / 2 + 1) /
                                   (2 * pi * std::sqrt(variances.prod()));
            const double is_good =
                count < 4 ? 1 : density / (density + stray_share / stray_area_km2);
            const double weight = is_good * tail * (freedom + 2) / freedom;
            const Eigen::Matrix2d precision = each.axes.transpose() *
                                              variances.inverse().matrix().asDiagonal() *
                                              each.axes;
            information += weight * precision;
            pull += weight * precision * (each.offset_km - centre_km);
            squares += weight * error_km.square();
            good += is_good;
        }
        const Eigen::Vector2d step_km = information.inverse() * pull;
        centre_km += step_km;
        // Few passes can agree by chance, so they lean on the usual scatter, and on one
        // another's axis.
        const double lean = std::min(1.0, 8 / (good * good));
        const double common = (squares.mean() + lean * usual_sigma_km * usual_sigma_km) /
                              (std::max(good - 1, 0.0) + lean);
        variances = (squares + 6 * common) / (std::max(good - 1, 0.0) + 6);
        stray_share = (count - good + 1) / (count + 8);
        if (round > 5 && step_km.norm() < 1e-3)
            break;
    }

    // The scatter is itself uncertain, which turns chi-square into Fisher's F.
    const double known = 2 * std::max(good - 1, 0.0) * 0.7 + 2;
    const double widening =
        known * (std::pow(0.05, -2 / known) - 1) / (-2 * std::log(0.05));
    // Strays on one side that hide among the good passes do not average out. The mean
    // shows them.
    Eigen::Vector2d lean_km = -centre_km;
    for (const auto& each : places)
        lean_km += each.offset_km / count;
    lean_km = lean_km.normalized() *
              std::min(0.7 * lean_km.norm(), 0.2 * std::sqrt(variances.mean()));
    const Eigen::Matrix2d covariance =
        information.inverse() * widening * (freedom + 4) / (freedom + 2) *
            (1 + stray_share) +
        lean_km * lean_km.transpose() +
        shared_sigma_km * shared_sigma_km * Eigen::Matrix2d::Identity();
    const error_ellipse ellipse = error_ellipse::of_covariance(
        covariance(0, 0), covariance(1, 1), covariance(0, 1));
    return { plane.place(centre_km), ellipse.circle_km() };
}

} // namespace gr::emscan
