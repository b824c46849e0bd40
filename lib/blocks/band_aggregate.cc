// SPDX-License-Identifier: GPL-3.0-or-later
#include "block_support.h"
#include <gnuradio/emscan/band_aggregate.h>
#include <mutex>

namespace gr::emscan {
namespace {

class band_aggregate_impl : public band_aggregate, guarded_block
{
public:
    band_aggregate_impl(const alarm_thresholds& thresholds,
                        const std::optional<frequency_band>& band)
        : gr::block("band_aggregate", no_streams(), no_streams()),
          d_thresholds(thresholds),
          d_band(band)
    {
        if (band)
            require_range("the band's width in Hz", band->width_hz(), 0, 1e13);
        offer({ "levels", "alarm" });
        listen("spectrum", [this](const message::view& input) { measure(input); });
    }

    void set_thresholds(const alarm_thresholds& thresholds) override
    {
        const std::lock_guard lock(d_mutex);
        d_thresholds = thresholds;
    }

    void set_norms(std::shared_ptr<const norm_set> norms) override
    {
        const std::lock_guard lock(d_mutex);
        d_norms = std::move(norms);
    }

    void set_band(const std::optional<frequency_band>& band) override
    {
        defer("band", [=] { d_band = band; });
    }

private:
    void measure(const message::view& input)
    {
        spectrum data = message::to_spectrum(input);
        const dwell_context context = message::to_context(input);
        pmt::pmt_t output = input.dict();
        if (d_band) {
            data = crop(data, *d_band);
            output = message::with_spectrum(output, data);
        }
        const aggregates levels = aggregate(data);
        const std::lock_guard lock(d_mutex);
        const direction_norm judged =
            d_norms ? d_norms->judge({ context, levels, data }) : direction_norm();
        send("levels",
             message::builder(message::with_levels(output, levels))(
                 "norm_db", judged.norm_db)("verdict", judged.verdict)
                 .dict());
        for (const auto& each : judged.violations)
            send("alarm",
                 message::builder(message::with_context(pmt::make_dict(), context))(
                     "quantity", "norm")("kind", each.kind)("level_db", each.level_db)(
                     "threshold_db", each.level_db - each.excess_db)("unit", data.unit)(
                     "time_ns", data.time)("peak_hz", each.freq_hz)(
                     "station",
                     each.stations.empty() ? std::string() : each.stations.front()->name)
                     .dict());
        for (const auto& alarm : find_alarms(levels, d_thresholds)) {
            message::builder details(message::with_context(pmt::make_dict(), context));
            details("quantity", alarm.quantity)("level_db", alarm.level_db)(
                "threshold_db", alarm.threshold_db);
            send("alarm",
                 details("unit", data.unit)("time_ns", data.time)("peak_hz",
                                                                  levels.peak_hz)
                     .dict());
        }
    }

    std::mutex d_mutex;
    alarm_thresholds d_thresholds;
    std::shared_ptr<const norm_set> d_norms;
    std::optional<frequency_band> d_band;
};

} // namespace

band_aggregate::sptr band_aggregate::make(const alarm_thresholds& thresholds,
                                          const std::optional<frequency_band>& band)
{
    return gnuradio::make_block_sptr<band_aggregate_impl>(thresholds, band);
}

} // namespace gr::emscan
