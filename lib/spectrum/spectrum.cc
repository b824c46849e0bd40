// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/spectrum/spectrum.h>
#include <fmt/format.h>
#include <algorithm>

namespace gr::emscan {
namespace {

const std::vector<std::string>& structure_names()
{
    static const std::vector<std::string> names{ "unknown", "steady", "pulsed", "chirp" };
    return names;
}

template <typename T>
void keep_range(std::vector<T>& values, size_t first, size_t end)
{
    if (values.empty())
        return;
    values.resize(end);
    values.erase(values.begin(), values.begin() + static_cast<ptrdiff_t>(first));
}

size_t bins_below(const spectrum& whole, double limit_hz)
{
    size_t low = 0;
    for (size_t high = whole.size(); low < high;) {
        const size_t middle = (low + high) / 2;
        if (whole.freq_hz(middle) < limit_hz)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

} // namespace

std::string to_string(time_structure structure)
{
    return structure_names()[static_cast<size_t>(structure)];
}

time_structure parse_time_structure(std::string_view name)
{
    return static_cast<time_structure>(choose("time structure", name, structure_names()));
}

void require_consistent(const spectrum& data)
{
    const auto fits = [&](const auto& values) {
        return values.empty() || values.size() == data.size();
    };
    if (!fits(data.max_hold) || !fits(data.axis_hz))
        throw input_error("a spectrum's arrays differ in length");
    if (!std::isfinite(data.low_hz + data.bin_hz) ||
        (data.size() > 1 && data.bin_hz <= 0) ||
        !std::is_sorted(data.axis_hz.begin(), data.axis_hz.end()))
        throw input_error("a spectrum needs low_hz and a positive bin_hz");
}

std::pair<size_t, size_t> bins_within(const spectrum& whole, const frequency_band& band)
{
    // A bin exactly on an edge must not come and go with rounding.
    const double slack_hz = 1e-4 * whole.bin_hz + 1e-6;
    return { bins_below(whole, band.low_hz - slack_hz),
             bins_below(whole, band.high_hz + slack_hz) };
}

spectrum crop(const spectrum& whole, const frequency_band& band)
{
    const auto [first, end] = bins_within(whole, band);
    if (first >= end)
        throw input_error(fmt::format(
            "the band {} to {} holds no bin of the spectrum, which covers {} to {}",
            format_frequency(band.low_hz),
            format_frequency(band.high_hz),
            format_frequency(whole.low_hz),
            format_frequency(whole.high_hz())));
    spectrum part = whole;
    part.low_hz = whole.freq_hz(first);
    keep_range(part.axis_hz, first, end);
    keep_range(part.average, first, end);
    keep_range(part.max_hold, first, end);
    if (part.structure != time_structure::unknown &&
        (part.unsteady_band.high_hz < band.low_hz ||
         part.unsteady_band.low_hz > band.high_hz))
        part.structure = time_structure::steady;
    return part;
}

void set_axis(spectrum& target, std::vector<double> axis_hz)
{
    target.axis_hz.clear();
    if (axis_hz.empty())
        return;
    target.low_hz = axis_hz.front();
    target.bin_hz = (axis_hz.back() - axis_hz.front()) /
                    static_cast<double>(std::max<size_t>(1, axis_hz.size() - 1));
    for (size_t bin = 0; bin < axis_hz.size(); ++bin)
        if (std::abs(target.freq_hz(bin) - axis_hz[bin]) > 1e-6 * target.bin_hz) {
            target.axis_hz = std::move(axis_hz);
            return;
        }
}

bool same_axis(const spectrum& a, const spectrum& b)
{
    if (a.size() != b.size())
        return false;
    for (size_t bin = 0; bin < a.size(); ++bin)
        if (std::abs(a.freq_hz(bin) - b.freq_hz(bin)) > 0.1 * a.bin_hz)
            return false;
    return true;
}

} // namespace gr::emscan
