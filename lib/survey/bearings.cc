// SPDX-License-Identifier: GPL-3.0-or-later
#include "channels.h"
#include <gnuradio/emscan/base/statistics.h>
#include <gnuradio/emscan/survey/bearings.h>
#include <fmt/format.h>
#include <algorithm>
#include <numeric>

namespace gr::emscan {
namespace {

constexpr size_t most_channels = 500;

/// A bearing in one channel, before the pieces of one emitter are joined.
struct piece : bearing {
    frequency_band extent;
};

std::vector<bearing> bearings_of(const std::vector<const measurement*>& scan,
                                 const std::vector<double>& levels_db,
                                 const beam_options& options)
{
    std::vector<level_sample> samples;
    for (size_t i = 0; i < scan.size(); ++i)
        samples.push_back(
            { scan[i]->context.pointing.value_or(direction{}), levels_db[i] });
    std::vector<bearing> found;
    for (const beam& each : find_beams(samples, options)) {
        const auto nearest = std::min_element(
            samples.begin(), samples.end(), [&](const auto& a, const auto& b) {
                return separation_deg(a.pointing, each.towards) <
                       separation_deg(b.pointing, each.towards);
            });
        found.push_back({ each });
        found.back().nearest = static_cast<size_t>(nearest - samples.begin());
    }
    return found;
}

std::vector<bearing> from_levels(const std::vector<const measurement*>& scan,
                                 const beam_options& options)
{
    const bool has_peaks = std::any_of(scan.begin(), scan.end(), [](const auto* each) {
        return !std::isnan(each->levels.peak_db);
    });
    std::vector<double> levels_db(scan.size());
    for (size_t i = 0; i < scan.size(); ++i)
        levels_db[i] = has_peaks ? scan[i]->levels.peak_db : scan[i]->levels.mean_db;
    auto found = bearings_of(scan, levels_db, options);
    for (auto& each : found) {
        each.freq_hz = scan[each.nearest]->levels.peak_hz;
        each.kind = scan[each.nearest]->levels.kind;
    }
    return found;
}

frequency_band hull(const frequency_band& a, const frequency_band& b)
{
    return { std::min(a.low_hz, b.low_hz), std::max(a.high_hz, b.high_hz) };
}

/// Labels the pieces that belong to one emitter alike. `pieces` rise in frequency.
class piece_grouper
{
public:
    piece_grouper(const std::vector<piece>& pieces, double bin_hz)
        : d_pieces(pieces), d_bin_hz(bin_hz), d_labels(pieces.size())
    {
        std::iota(d_labels.begin(), d_labels.end(), 0);
        for (size_t i = 0; i < pieces.size(); ++i) {
            join_comb_from(i);
            for (size_t j = 0; j < i; ++j)
                if (touch(pieces[i].extent, pieces[j].extent) &&
                    same_direction(pieces[i], pieces[j]))
                    join(i, j);
        }
    }

    std::vector<std::vector<piece>> groups() const
    {
        std::vector<std::vector<piece>> found(d_pieces.size());
        for (size_t i = 0; i < d_pieces.size(); ++i)
            found[d_labels[i]].push_back(d_pieces[i]);
        return found;
    }

private:
    bool touch(const frequency_band& a, const frequency_band& b) const
    {
        const double gap_hz = hull(a, b).width_hz() - a.width_hz() - b.width_hz();
        return gap_hz <= std::max(3 * d_bin_hz, std::max(a.width_hz(), b.width_hz()) / 4);
    }

    void join(size_t a, size_t b)
    {
        std::replace(d_labels.begin(),
                     d_labels.end(),
                     size_t{ d_labels[a] },
                     size_t{ d_labels[b] });
    }

    /// A fast chirp or pulse train is a comb of evenly spaced lines.
    void join_comb_from(size_t first)
    {
        std::vector<size_t> teeth{ first };
        for (size_t i = first + 1; i < d_pieces.size(); ++i) {
            if (!same_direction(d_pieces[first], d_pieces[i]))
                continue;
            const double gap_hz = d_pieces[i].freq_hz - d_pieces[teeth.back()].freq_hz;
            if (teeth.size() > 1 &&
                std::abs(gap_hz - (d_pieces[teeth[1]].freq_hz -
                                   d_pieces[first].freq_hz)) > 1.5 * d_bin_hz)
                break;
            teeth.push_back(i);
        }
        if (teeth.size() >= 6)
            for (const size_t tooth : teeth)
                join(tooth, first);
    }

    const std::vector<piece>& d_pieces;
    double d_bin_hz;
    std::vector<size_t> d_labels;
};

/// The piece with the most power speaks for the emitter; skirts do not widen its band.
bearing merge(const std::vector<piece>& group,
              const std::vector<const measurement*>& scan)
{
    const piece& main =
        *std::max_element(group.begin(), group.end(), [](const auto& a, const auto& b) {
            return a.power_db < b.power_db;
        });
    bearing whole = static_cast<const bearing&>(main);
    frequency_band band = main.band.value_or(main.extent);
    double power = 0;
    for (const auto& each : group) {
        power += from_db(each.power_db);
        if (each.level_db > main.level_db - 10 || each.power_db > main.power_db - 10)
            band = hull(band, each.band.value_or(each.extent));
    }
    whole.band = band;
    whole.power_db = to_db(power);
    if (whole.power_db > main.power_db + 3)
        whole.freq_hz = band.center_hz();

    // A spectrum's class is that of its strongest emission, which may be another one.
    const measurement& seen = *scan[whole.nearest];
    const bool is_strongest =
        seen.levels.peak_hz >= band.low_hz && seen.levels.peak_hz <= band.high_hz;
    const bool is_narrow =
        band.width_hz() <=
        seen.data.bin_hz * std::max(4.0, static_cast<double>(seen.data.size()) / 50);
    if (is_strongest && seen.levels.kind >= emission_class::pulsed)
        whole.kind = seen.levels.kind;
    else
        whole.kind = is_narrow ? emission_class::narrowband : emission_class::wideband;
    return whole;
}

bearing_findings from_spectra(const std::vector<const measurement*>& scan,
                              beam_options options)
{
    bearing_findings findings;
    auto channels = find_channels(scan, options.min_excess_db);
    if (channels.size() > most_channels) {
        findings.warnings.push_back(
            fmt::format("the band holds {} signals, and only the strongest {} were given "
                        "bearings; survey a narrower band for the rest",
                        channels.size(),
                        most_channels));
        const auto strength = [](const channel& each) {
            return quantile(each.levels_db, 1) + each.total_db;
        };
        std::sort(channels.begin(), channels.end(), [&](const auto& a, const auto& b) {
            return strength(a) > strength(b);
        });
        channels.resize(most_channels);
    }

    std::vector<piece> pieces;
    for (const channel& each : channels) {
        options.scatter_db = each.scatter_db;
        const auto found = bearings_of(scan, each.levels_db, options);
        for (bearing one : found) {
            const double signal = from_db(one.level_db) - from_db(each.floor_db);
            one.power_db = to_db(signal) + each.total_db;
            one.level_db = to_db(signal * from_db(each.top_db) + from_db(each.floor_db));
            one.background_db = each.floor_db;
            one.freq_hz = each.peak_hz;
            one.band = each.core;
            pieces.push_back({ one, each.extent });
        }
        const double usual_db = median(each.levels_db);
        if (found.empty() && each.is_line &&
            usual_db > each.floor_db + options.min_excess_db)
            findings.undirected.push_back({ each.peak_hz,
                                            usual_db + each.top_db,
                                            usual_db + each.top_db - each.floor_db });
    }
    std::sort(pieces.begin(), pieces.end(), [](const auto& a, const auto& b) {
        return a.freq_hz < b.freq_hz;
    });
    for (const auto& group : piece_grouper(pieces, scan.front()->data.bin_hz).groups())
        if (!group.empty())
            findings.bearings.push_back(merge(group, scan));
    return findings;
}

} // namespace

bool same_direction(const beam& a, const beam& b)
{
    const auto spread_deg = [](const beam& each) {
        const double across_deg =
            each.sigma_deg * std::cos(to_rad(each.towards.elevation_deg));
        return std::fmax(across_deg, each.elevation_sigma_deg);
    };
    const double width_deg = std::max(a.beamwidth_deg, b.beamwidth_deg);
    const double allowed_deg = std::clamp(
        4 * std::hypot(spread_deg(a), spread_deg(b)), width_deg / 10, width_deg / 2);
    return separation_deg(a.towards, b.towards) <= allowed_deg;
}

bearing_findings find_bearings(const std::vector<const measurement*>& scan,
                               const beam_options& options)
{
    if (scan.size() < 3)
        return { {}, {}, { "a bearing needs at least three directions" } };
    const spectrum& first = scan.front()->data;
    const bool one_axis = std::all_of(scan.begin(), scan.end(), [&](const auto* each) {
        return same_axis(each->data, first);
    });

    bearing_findings findings;
    if (one_axis && first.size() >= 16) {
        findings = from_spectra(scan, options);
    } else {
        findings.bearings = from_levels(scan, options);
        if (!one_axis)
            findings.warnings.emplace_back(
                "the spectra do not share one frequency axis, so the bearings come from "
                "the peak levels alone");
    }
    std::stable_sort(
        findings.bearings.begin(),
        findings.bearings.end(),
        [](const auto& a, const auto& b) { return a.excess_db() > b.excess_db(); });
    return findings;
}

} // namespace gr::emscan
