// SPDX-License-Identifier: GPL-3.0-or-later
#include "study_run.h"
#include <gnuradio/emscan/base/text.h>
#include <fmt/format.h>
#include <algorithm>

namespace gr::emscan {
namespace {

std::vector<frequency_band> joined(std::vector<frequency_band> bands)
{
    std::sort(bands.begin(), bands.end(), [](const auto& a, const auto& b) {
        return a.low_hz < b.low_hz;
    });
    std::vector<frequency_band> whole;
    for (const auto& each : bands)
        if (!whole.empty() && each.low_hz <= whole.back().high_hz)
            whole.back().high_hz = std::max(whole.back().high_hz, each.high_hz);
        else
            whole.push_back(each);
    return whole;
}

std::string describe(const std::vector<frequency_band>& bands)
{
    if (bands.empty())
        return "the whole range is usable";
    const bool is_ghz = bands.back().high_hz >= 10e9;
    const double scale = is_ghz ? 1e9 : 1e6;
    std::vector<std::string> words;
    for (const auto& each : bands)
        words.push_back(
            fmt::format("{:.5g}-{:.5g}", each.low_hz / scale, each.high_hz / scale));
    return "unusable in " + join(words, ", ") + (is_ghz ? " GHz" : " MHz");
}

} // namespace

void study_run::judge(const std::string& name, const margins& along)
{
    auto own = std::find_if(d_unusable.begin(), d_unusable.end(), [&](const auto& each) {
        return each.first == name;
    });
    if (own == d_unusable.end())
        own = d_unusable.insert(own, { name, {} });
    for (size_t i = 1; i < along.size(); ++i) {
        const auto [low_hz, low_db] = along[i - 1];
        const auto [high_hz, high_db] = along[i];
        const double edge_hz = low_hz + (high_hz - low_hz) * low_db / (low_db - high_db);
        if (low_db < 0 || high_db < 0)
            own->second.push_back(
                { low_db < 0 ? low_hz : edge_hz, high_db < 0 ? high_hz : edge_hz });
    }
    own->second = joined(std::move(own->second));
}

void study_run::conclude_bands()
{
    study_table& table = result.add_table(
        "unusable",
        "Bands where a criterion is not met",
        { "case", "low_hz", "high_hz", "rounded_low_hz", "rounded_high_hz" });
    for (const auto& [name, bands] : d_unusable) {
        std::vector<frequency_band> rounded;
        for (const auto& each : bands) {
            const double unit_hz = plan.round_hz;
            rounded.push_back(
                unit_hz > 0
                    ? frequency_band{ unit_hz * std::floor(each.low_hz / unit_hz),
                                      unit_hz * std::ceil(each.high_hz / unit_hz) }
                    : each);
            table.add({ name,
                        each.low_hz,
                        each.high_hz,
                        rounded.back().low_hz,
                        rounded.back().high_hz });
        }
        if (bands.empty())
            table.add({ name, missing, missing, missing, missing });
        result.findings.push_back(name + ": " + describe(joined(rounded)) + ".");
    }
    study_table& passive = result.add_table(
        "protected", "Passive bands in the range", { "band", "low_hz", "high_hz" }, true);
    for (const auto& band : plan.bands)
        if (const auto steps = steps_in(band); steps.size() > 1)
            passive.add(
                { band.name, d_freqs_hz[steps.front()], d_freqs_hz[steps.back()] });
    result.charts.insert(
        result.charts.begin(),
        { "unusable",
          "Red bands are unusable without conditions, and grey ones are passive" });
}

} // namespace gr::emscan
