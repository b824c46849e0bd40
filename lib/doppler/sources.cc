// SPDX-License-Identifier: GPL-3.0-or-later
#include "sources.h"
#include <gnuradio/emscan/base/phasor.h>
#include <gnuradio/emscan/base/statistics.h>
#include <algorithm>
#include <numeric>

namespace gr::emscan {
namespace {

/// A whole line.
struct line {
    fragment pieces;
    double snr_hz;
    size_t leader = 0;

    template <typename Part>
    double typical(Part part) const
    {
        std::vector<double> values;
        for (const auto& piece : pieces)
            values.push_back(piece.*part);
        return median(values);
    }

    /// Null unless it was measured then.
    const tracklet* at(double time_s) const
    {
        const auto piece =
            std::partition_point(pieces.begin(), pieces.end(), [&](const auto& each) {
                return each.time_s + each.duration_s / 2 < time_s;
            });
        return piece != pieces.end() && piece->time_s - piece->duration_s / 2 <= time_s
                   ? &*piece
                   : nullptr;
    }
};

bool is_convincing(const fragment& pieces)
{
    double evidence = 0;
    for (const auto& piece : pieces)
        evidence += std::min(piece.sigmas * piece.sigmas - 9, 50.0);
    return pieces.size() >= 4 && evidence > 100;
}

/// In a fade a track may take another line for one window, which its neighbours then
/// disown.
void remove_strays(fragment& pieces)
{
    const auto step_hz = [](const tracklet& one, const tracklet& next) {
        return std::abs(next.freq_hz - one.freq_hz -
                        (one.slope_hz_per_s + next.slope_hz_per_s) / 2 *
                            (next.time_s - one.time_s));
    };
    for (size_t i = 1; i + 1 < pieces.size(); ++i) {
        const double allowed_hz = 5e-8 * pieces[i].freq_hz + 8 * pieces[i].sigma_hz +
                                  2 * step_hz(pieces[i - 1], pieces[i + 1]);
        if (std::min(step_hz(pieces[i - 1], pieces[i]),
                     step_hz(pieces[i], pieces[i + 1])) > allowed_hz)
            pieces.erase(pieces.begin() + static_cast<ptrdiff_t>(i));
    }
}

/// Whether `weak` is at one + two - less, at most of the times when all were measured.
bool is_product(const line& weak, const line& one, const line& two, const line& less)
{
    int agreed = 0;
    int differed = 0;
    for (const auto& piece : weak.pieces) {
        const double time_s = piece.time_s;
        const tracklet *a = one.at(time_s), *b = two.at(time_s), *c = less.at(time_s);
        if (!a || !b || !c)
            continue;
        const double error_hz = a->freq_hz_at(time_s) + b->freq_hz_at(time_s) -
                                c->freq_hz_at(time_s) - piece.freq_hz;
        ++(std::abs(error_hz) <
                   4 * (piece.sigma_hz + a->sigma_hz + b->sigma_hz + c->sigma_hz)
               ? agreed
               : differed);
        if (differed > agreed + 3)
            return false;
    }
    return agreed > 2 * differed + 2;
}

/// The lines come strongest first.
size_t remove_products(std::vector<line>& lines)
{
    // A phase modulator at the repeater's depth keeps its products this far down.
    const double weaker = from_db(-18);
    const auto is_any_product = [&](const line& weak) {
        size_t strong = 0;
        while (strong < std::min<size_t>(lines.size(), 16) &&
               lines[strong].snr_hz * weaker > weak.snr_hz)
            ++strong;
        for (size_t a = 0; a < strong; ++a)
            for (size_t b = a; b < strong; ++b)
                for (size_t c = 0; c < strong; ++c)
                    if (c != a && c != b &&
                        (lines[a].leader != lines[c].leader ||
                         lines[b].leader != lines[c].leader) &&
                        is_product(weak, lines[a], lines[b], lines[c]))
                        return true;
        return false;
    };
    const size_t count = lines.size();
    for (size_t i = count; i-- > 0;)
        if (is_any_product(lines[i]))
            lines.erase(lines.begin() + static_cast<ptrdiff_t>(i));
    return count - lines.size();
}

/// Sidebands keep one ratio to their carrier, whatever the Doppler shift.
bool runs_parallel(const line& one, const line& other)
{
    std::vector<double> ratios;
    std::vector<double> sigmas_hz;
    double first_hz = 0;
    double last_hz = 0;
    for (const auto& piece : other.pieces)
        if (const tracklet* beside = one.at(piece.time_s)) {
            first_hz = ratios.empty() ? piece.freq_hz : first_hz;
            last_hz = piece.freq_hz;
            ratios.push_back(piece.freq_hz / beside->freq_hz_at(piece.time_s));
            sigmas_hz.push_back(std::hypot(piece.sigma_hz, beside->sigma_hz));
        }
    if (ratios.size() < 4)
        return false;
    const double swing_hz = std::abs(last_hz - first_hz);
    const double spread_hz = last_hz * (quantile(ratios, 0.85) - quantile(ratios, 0.15));
    const double allowed_hz = 5 * median(sigmas_hz) + 1e-4 * swing_hz;
    return spread_hz < allowed_hz && swing_hz > 10 * allowed_hz;
}

void find_leaders(std::vector<line>& lines)
{
    for (size_t i = 0; i < lines.size(); ++i) {
        lines[i].leader = i;
        for (size_t j = 0; j < i && lines[i].leader == i; ++j)
            if (runs_parallel(lines[j], lines[i]))
                lines[i].leader = lines[j].leader;
    }
}

/// Pulses faster than the frames show only as a comb. Its lines then add up to an
/// envelope that is mostly silent, which that of a modulated carrier is not.
bool is_pulse_comb(const std::vector<const line*>& members)
{
    std::vector<double> silent_shares;
    for (const auto& piece : members.front()->pieces) {
        std::vector<std::pair<double, phasor>> tones;
        for (const line* member : members)
            if (const tracklet* beside = member->at(piece.time_s);
                beside && std::norm(beside->phasor) > 0)
                tones.emplace_back(beside->freq_hz - piece.freq_hz, beside->phasor);
        if (tones.size() < 4)
            continue;
        double spacing_hz = INFINITY;
        for (size_t i = 1; i < tones.size(); ++i)
            spacing_hz = std::min(spacing_hz, std::abs(tones[i].first));
        std::vector<double> powers;
        for (int step = -64; step < 64; ++step) {
            phasor sum;
            for (const auto& [offset_hz, value] : tones)
                sum += value * turn(offset_hz / spacing_hz * step / 128);
            powers.push_back(std::norm(sum));
        }
        const double silent = 0.05 * *std::max_element(powers.begin(), powers.end());
        silent_shares.push_back(static_cast<double>(std::count_if(
                                    powers.begin(),
                                    powers.end(),
                                    [&](double power) { return power < silent; })) /
                                128);
    }
    return median(silent_shares) > 0.35;
}

curve_kind kind_of(const std::vector<const line*>& members)
{
    const line& leader = *members.front();
    if (leader.typical(&tracklet::flicker) > 0.5 || is_pulse_comb(members))
        return curve_kind::pulsed;
    return members.size() > 1 || leader.typical(&tracklet::width_hz) > 0
               ? curve_kind::modulated
               : curve_kind::carrier;
}

} // namespace

std::vector<doppler_curve> sort_out_sources(std::vector<fragment> lines,
                                            double max_slope_hz_per_s,
                                            utc_ns origin,
                                            int64_t last_id,
                                            set_aside& others)
{
    std::vector<line> moving;
    for (auto& pieces : lines) {
        if (!is_convincing(pieces))
            continue;
        remove_strays(pieces);
        line whole{ std::move(pieces), 0 };
        whole.snr_hz = whole.typical(&tracklet::snr_hz);
        if (has_motion(whole.pieces, max_slope_hz_per_s))
            moving.push_back(std::move(whole));
        else
            others.steady_hz.push_back(whole.typical(&tracklet::freq_hz));
    }
    std::sort(others.steady_hz.begin(), others.steady_hz.end());
    std::stable_sort(moving.begin(), moving.end(), [](const auto& a, const auto& b) {
        return a.snr_hz > b.snr_hz;
    });
    find_leaders(moving);
    others.products = remove_products(moving);
    find_leaders(moving);

    std::vector<doppler_curve> curves;
    for (size_t leader = 0; leader < moving.size(); ++leader) {
        std::vector<const line*> members;
        for (const auto& each : moving)
            if (each.leader == leader)
                members.push_back(&each);
        if (members.empty())
            continue;
        const curve_kind kind = kind_of(members);
        const int64_t group = last_id + 1;
        for (const line* member : members) {
            doppler_curve& curve = curves.emplace_back(doppler_curve{
                "", {}, kind, ++last_id, group, member->typical(&tracklet::width_hz) });
            for (const auto& piece : member->pieces)
                for (const auto& point : piece.points)
                    curve.points.push_back({ origin + to_ns(point.time_s),
                                             point.freq_hz,
                                             to_db(point.snr_hz) });
        }
    }
    return curves;
}

} // namespace gr::emscan
