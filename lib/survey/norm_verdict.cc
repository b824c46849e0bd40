// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/survey/norms.h>
#include <algorithm>

namespace gr::emscan {
namespace {

constexpr size_t most_named = 5;
constexpr double weak_db = 20;

/// What a transmitter may put beside its channel: out to so many bandwidths from its
/// middle, so many dB under its level within it.
constexpr std::array<std::pair<double, double>, 5> mask{
    { { 0.5, 0 }, { 0.7, -15 }, { 1, -30 }, { 1.5, -45 }, { 2.5, -60 } }
};

/// A licensed transmitter through the antenna as it points now.
struct heard_signal {
    const licensed_transmitter* source;
    double power;   ///< all of it
    double per_bin; ///< in the resolution bandwidth
    double off_axis_deg;
};

class spectrum_check
{
public:
    spectrum_check(const spectrum& data,
                   const std::vector<heard_signal>& signals,
                   const norm_set& norms,
                   double noise)
        : d_data(data),
          d_signals(signals),
          d_norms(norms),
          d_noise(noise),
          d_bin_hz((data.high_hz() - data.low_hz) / static_cast<double>(data.size() - 1)),
          d_rbw_hz(std::fmax(data.rbw_hz, d_bin_hz)),
          d_allowed(data.size() + 1)
    {
        // Steps up and down, summed afterwards, so a transmitter costs the same whatever
        // its width.
        std::vector<long double> steps(d_allowed.size());
        for (const auto& each : signals)
            for (size_t i = 0; i < mask.size() && !std::isnan(each.source->freq_hz);
                 ++i) {
                const double rise =
                    each.per_bin *
                    (from_db(mask.at(i).second) -
                     (i + 1 < mask.size() ? from_db(mask.at(i + 1).second) : 0));
                if (rise < 1e-4 * noise)
                    break;
                const auto [first, end] =
                    bins_within(data, reach_of(*each.source, mask.at(i).first));
                steps[first] += rise;
                steps[end] -= rise;
            }
        long double sum = 0;
        for (size_t i = 0; i < steps.size(); ++i)
            d_allowed[i] = static_cast<double>(std::max(0.0L, sum += steps[i]));
    }

    std::vector<violation> run(double threshold) const
    {
        const double averages = std::isnan(d_data.effective_averages)
                                    ? apparent_averages(d_data.average)
                                    : d_data.effective_averages;
        const double margin = from_db(d_norms.options().margin_db);
        // Noise scatters from bin to bin. Licensed channels are judged again, as wholes.
        const double noise_margin =
            margin * (averages > 0 ? noise_excursion(averages, 1e-7) : 1);
        const auto is_over = [&](size_t i) {
            return d_data.average[i] >
                   std::max(threshold,
                            (d_allowed[i] + d_noise) *
                                (d_allowed[i] > d_noise ? margin : noise_margin));
        };
        std::vector<violation> found;
        for (size_t first = 0; first < d_data.size(); ++first) {
            if (!is_over(first))
                continue;
            size_t last = first;
            size_t top = first;
            for (size_t i = first + 1; i < d_data.size() && i <= last + 3; ++i)
                if (is_over(i)) {
                    last = i;
                    top = d_data.average[i] > d_data.average[top] ? i : top;
                }
            if (const auto each = judge_run(
                    { d_data.freq_hz(first) - d_rbw_hz, d_data.freq_hz(last) + d_rbw_hz },
                    top,
                    threshold)) {
                if (found.empty() || found.back().band.high_hz < each->band.low_hz)
                    found.push_back(*each);
                else if (each->level_db > found.back().level_db)
                    found.back() = *each;
            }
            first = last;
        }
        return found;
    }

private:
    /// A narrow transmitter is as wide as the window makes it.
    frequency_band reach_of(const licensed_transmitter& source, double bandwidths) const
    {
        const double reach_hz =
            bandwidths * std::max(source.bandwidth_hz, 3 * d_rbw_hz) + d_rbw_hz / 2;
        return { source.freq_hz - reach_hz, source.freq_hz + reach_hz };
    }

    std::optional<violation>
    judge_run(const frequency_band& band, size_t top, double threshold) const
    {
        const double freq_hz = d_data.freq_hz(top);
        violation found{ "unlicensed",
                         0,
                         freq_hz,
                         band,
                         to_db(d_data.average[top]),
                         to_db(d_data.average[top] /
                               std::max(threshold, d_allowed[top] + d_noise)) };
        std::vector<const heard_signal*> owners;
        for (const auto& each : d_signals)
            if (std::abs(each.source->freq_hz - freq_hz) <=
                std::max(each.source->bandwidth_hz / 2, 2 * d_rbw_hz))
                owners.push_back(&each);
        if (owners.empty())
            return found;
        std::stable_sort(owners.begin(), owners.end(), [](auto* a, auto* b) {
            return a->power > b->power;
        });

        // A licence is for a power, however it is spread in its channel.
        const frequency_band channel = reach_of(*owners.front()->source, 0.5);
        const auto [first, end] = bins_within(d_data, channel);

        double measured = 0;
        double allowed = 0;
        for (size_t i = first; i < end; ++i)
            measured += std::fmax(0, d_data.average[i] - d_noise) * d_bin_hz / d_rbw_hz;
        for (const auto& each : d_signals) {
            const double width_hz = std::max(each.source->bandwidth_hz, 1.0);
            const double shared_hz =
                std::min(channel.high_hz, each.source->freq_hz + width_hz / 2) -
                std::max(channel.low_hz, each.source->freq_hz - width_hz / 2);
            allowed += std::isnan(each.source->freq_hz) || shared_hz <= 0
                           ? 0
                           : each.power * shared_hz / width_hz;
        }
        if (measured <= allowed * from_db(d_norms.options().margin_db))
            return std::nullopt;

        for (const heard_signal* each : owners)
            if (d_norms.receiver().faces(each->off_axis_deg) &&
                found.stations.size() < most_named)
                found.stations.push_back(each->source);
        if (!found.stations.empty())
            found = { "overpowered",
                      0,
                      found.stations.front()->freq_hz,
                      channel,
                      found.level_db,
                      to_db(measured / allowed),
                      found.stations };
        return found;
    }

    const spectrum& d_data;
    const std::vector<heard_signal>& d_signals;
    const norm_set& d_norms;
    double d_noise;
    double d_bin_hz;
    double d_rbw_hz;
    std::vector<double> d_allowed;
};

} // namespace

direction_norm norm_set::judge(const measurement& entry) const
{
    const spectrum& data = entry.data;
    const aggregates& levels = entry.levels;
    direction_norm result;
    if (data.unit != d_receiver.unit ||
        (data.unit != level_unit::dbm && data.unit != level_unit::dbuv_per_m))
        return result;
    const double rbw_hz = std::isnan(data.rbw_hz) ? d_receiver.rbw_hz : data.rbw_hz;
    const double noise_db = std::isnan(levels.noise_corrected_db)
                                ? levels.noise_db
                                : levels.noise_corrected_db;
    const double threshold_db =
        std::isnan(d_receiver.threshold_db) ? noise_db + 10 : d_receiver.threshold_db;
    const double level_db = std::isnan(levels.peak_db) ? levels.mean_db : levels.peak_db;

    std::vector<heard_signal> signals;
    double in_sector = 0;
    double anywhere = 0;
    for (const auto& each : d_signals) {
        const licensed_transmitter& source = *each.source;
        if (data.size() > 0 &&
            std::abs(source.freq_hz - (data.low_hz + data.high_hz()) / 2) >
                (data.high_hz() - data.low_hz) / 2 + 2.5 * source.bandwidth_hz)
            continue;
        const auto& pointing = entry.context.pointing;
        const double turn_deg =
            pointing ? std::abs(wrap_180(pointing->azimuth_deg - each.way.azimuth_deg))
                     : 0;
        const double off_axis_deg =
            pointing && pointing->elevation_deg != 0
                ? separation_deg(*pointing, { each.way.azimuth_deg, 0 })
                : turn_deg;
        const bool is_in_sector =
            turn_deg <= d_receiver.sector_deg / 2 && d_receiver.faces(off_axis_deg);
        const double power = from_db(each.level_db + d_options.protection_db +
                                     d_receiver.envelope_db(std::max(
                                         0.0, off_axis_deg - d_receiver.sector_deg / 2)));
        signals.push_back({ &source,
                            power,
                            power * std::fmin(1, rbw_hz / source.bandwidth_hz),
                            off_axis_deg });
        anywhere = std::max(anywhere, signals.back().per_bin);
        in_sector = std::max(in_sector, is_in_sector ? signals.back().per_bin : 0);
    }
    result.sector_norm_db = in_sector > 0 ? to_db(in_sector) : threshold_db;
    result.norm_db = std::fmax(to_db(anywhere), threshold_db);
    result.deviation_db = level_db - result.norm_db;

    std::vector<heard_signal> behind;
    std::copy_if(signals.begin(),
                 signals.end(),
                 std::back_inserter(behind),
                 [&, least = from_db(result.norm_db - 6)](const auto& each) {
                     return each.per_bin >= least;
                 });
    std::stable_sort(behind.begin(), behind.end(), [](const auto& a, const auto& b) {
        return a.per_bin > b.per_bin;
    });
    for (size_t i = 0; i < std::min(behind.size(), most_named); ++i)
        result.stations.push_back(behind[i].source);

    const bool has_frequencies =
        std::none_of(behind.begin(), behind.end(), [](const auto& each) {
            return std::isnan(each.source->freq_hz);
        });
    if (data.size() > 1 && has_frequencies) {
        result.violations = spectrum_check(data, signals, *this, from_db(noise_db))
                                .run(from_db(threshold_db));
    } else if (result.deviation_db >
               (to_db(anywhere) + d_options.margin_db > threshold_db
                    ? to_db(anywhere) + d_options.margin_db - result.norm_db
                    : 0)) {
        const bool is_licensed =
            std::any_of(behind.begin(), behind.end(), [&](const auto& each) {
                return d_receiver.faces(each.off_axis_deg);
            });
        result.violations.push_back({ is_licensed ? "overpowered" : "unlicensed",
                                      0,
                                      levels.peak_hz,
                                      { missing, missing },
                                      level_db,
                                      result.deviation_db,
                                      is_licensed
                                          ? result.stations
                                          : std::vector<const licensed_transmitter*>() });
    }
    result.verdict =
        !result.violations.empty()        ? "violation"
        : std::isnan(result.deviation_db) ? ""
        : in_sector > 0 && result.sector_norm_db > threshold_db &&
                level_db < result.sector_norm_db - d_options.protection_db - weak_db
            ? "weak"
        : level_db < threshold_db ? "quiet"
                                  : "within";
    return result;
}

} // namespace gr::emscan
