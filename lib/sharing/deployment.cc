// SPDX-License-Identifier: GPL-3.0-or-later
#include "link_sampler.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/parallel.h>
#include <gnuradio/emscan/sharing/deployment.h>
#include <boost/math/distributions/binomial.hpp>
#include <numeric>

namespace gr::emscan {
namespace {

constexpr double tail = 0.025;
using binomial = boost::math::binomial;

} // namespace

aggregate_levels::aggregate_levels(const deployment& plan, const sampling& how)
{
    require_range("the number of runs", static_cast<double>(how.runs), 1, most_runs);
    require_range("the number of transmitters in a footprint",
                  static_cast<double>(plan.count),
                  0,
                  1e8);
    const link_sampler sampler(plan);
    d_powers.resize(how.runs);
    constexpr size_t batch = 256;
    for_each_index((d_powers.size() + batch - 1) / batch, how.threads, [&](size_t part) {
        for (size_t run = part * batch;
             run < std::min(d_powers.size(), (part + 1) * batch);
             ++run)
            d_powers[run] = static_cast<float>(sampler.total_mw(how.seed, run));
    });
    std::sort(d_powers.begin(), d_powers.end(), std::greater());
}

bounded aggregate_levels::passed_by(double percent) const
{
    require_range("the percentage", percent, 1e-9, 100 - 1e-9);
    const auto runs = static_cast<double>(d_powers.size());
    const auto level_at = [&](double rank) {
        return rank < 0 || rank >= runs ? missing
                                        : to_db(d_powers[static_cast<size_t>(rank)]);
    };
    // How many runs lie above the true level is binomial. Boost rounds its quantiles
    // outwards.
    const binomial above(runs, percent / 100);
    return { level_at(std::floor(runs * percent / 100)),
             level_at(quantile(above, 1 - tail)),
             level_at(cdf(above, 0) > tail ? -1 : quantile(above, tail)) };
}

bounded aggregate_levels::percent_above(double level_dbm) const
{
    const auto runs = static_cast<double>(d_powers.size());
    const auto count = static_cast<double>(
        std::lower_bound(
            d_powers.begin(), d_powers.end(), from_db(level_dbm), std::greater()) -
        d_powers.begin());
    return { 100 * count / runs,
             100 * binomial::find_lower_bound_on_p(runs, count, tail),
             100 * binomial::find_upper_bound_on_p(runs, count, tail) };
}

double aggregate_levels::mean_dbm() const
{
    return to_db(std::accumulate(d_powers.begin(), d_powers.end(), 0.0) /
                 static_cast<double>(d_powers.size()));
}

} // namespace gr::emscan
