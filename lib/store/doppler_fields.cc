// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/store/doppler_fields.h>

namespace gr::emscan::fields {

flat_curve::flat_curve(const located_curve& whole)
    : head(whole), start(whole.curve.points.at(0).time)
{
    for (const auto& point : whole.curve.points) {
        offsets_s.push_back(to_seconds(point.time - start));
        freqs_hz.push_back(point.freq_hz);
        snrs_db.push_back(static_cast<float>(point.snr_db));
    }
    if (!whole.solution)
        return;
    found = *whole.solution;
    cautions = join(found.cautions, " ");
    std::copy(found.candidates.begin(), found.candidates.end(), candidates.begin());
}

located_curve flat_curve::unfold() const
{
    if (offsets_s.empty() || freqs_hz.size() != offsets_s.size() ||
        (!snrs_db.empty() && snrs_db.size() != offsets_s.size()))
        throw input_error("a curve needs offsets_s and freqs_hz, of one length");
    require_range("a curve's start in ns", static_cast<double>(start), 0, 7.3e18);
    located_curve whole = head;
    for (size_t i = 0; i < offsets_s.size(); ++i) {
        require_range(
            "a point's offset in s", offsets_s[i], i == 0 ? 0 : offsets_s[i - 1], 1e6);
        whole.curve.points.push_back({ start + to_ns(offsets_s[i]),
                                       freqs_hz[i],
                                       snrs_db.empty() ? missing : snrs_db[i] });
    }
    doppler_solution solution = found;
    solution.points = offsets_s.size();
    for (const auto& each : candidates)
        if (!std::isnan(each.place.lat_deg))
            solution.candidates.push_back(each);
    for (const auto word : split(cautions, ' '))
        if (!word.empty())
            solution.cautions.emplace_back(word);
    if (!solution.candidates.empty())
        whole.solution = solution;
    return whole;
}

} // namespace gr::emscan::fields
