// SPDX-License-Identifier: GPL-3.0-or-later
#include "block_support.h"
#include <gnuradio/emscan/doppler_locator.h>
#include <gnuradio/emscan/doppler_messages.h>

namespace gr::emscan {
namespace {

constexpr size_t most_held = 20'000;
// The senders end one after another, and the first one's end is also ours.
constexpr double last_words_s = 3;

class doppler_locator_impl : public doppler_locator, guarded_block
{
public:
    doppler_locator_impl(const std::vector<element_set>& sets,
                         const std::string& sat,
                         solving_options options,
                         reception blank)
        : gr::block("doppler_locator", no_streams(), no_streams()),
          d_sets(sets_of(sets, sat)),
          d_options(std::move(options)),
          d_blank(std::move(blank))
    {

        const pass_locator check(d_options.locator);
        offer({ "solution", "pass", "report" });
        listen("curve", [this](const message::view& input) {
            doppler_curve curve = message::to_curve(input);
            const bool is_last = input.value_or("last", true);
            reception& pass =
                cover({ curve.points.front().time, curve.points.back().time });
            pass.curves.push_back({ std::move(curve) });
            if (is_last)
                solve();
        });
        listen("beacon", [this](const message::view& input) {
            const beacon_burst burst = message::to_burst(input);
            const utc_ns time = burst.time_code ? burst.arrival : burst.time.value_or(0);
            if (time == 0)
                throw input_error("a burst needs time_ns");
            cover({ time, time }).bursts.push_back(burst);
            d_has_heard_bursts = true;
        });
        listen("row", [this](const message::view& input) {
            const waterfall_row row = message::to_row(input);
            cover({ row.time, row.time }).picture.add(row);
        });
    }

    void set_satellite(const std::vector<element_set>& sets,
                       const std::string& sat) override
    {
        defer("satellite", [this, own = sets_of(sets, sat)] {
            solve();
            d_sets = own;
        });
    }

    void set_errors(double height_m, double orbit_error_m) override
    {
        const pass_locator check({ height_m, orbit_error_m });
        defer("errors", [=] {
            d_options.locator.height_m = height_m;
            d_options.locator.orbit_error_m = orbit_error_m;
        });
    }

private:
    void before_done() override
    {
        for (const deadline end(d_has_heard_bursts && !d_has_waited ? last_words_s : 0);
             !end.has_passed();
             patience().pause(0.01))
            deliver_waiting();
        d_has_waited = true;
        solve();
    }

    reception& cover(const time_span& span)
    {
        if (d_pass && (std::abs(to_seconds(span.start - d_pass->when.start)) >
                           d_sets.front().period_s() / 2 ||
                       d_pass->curves.size() + d_pass->bursts.size() >= most_held))
            solve();
        if (!d_pass)
            d_pass.emplace(d_blank).when = span;
        d_pass->when = { std::min(d_pass->when.start, span.start),
                         std::max(d_pass->when.end, span.end) };
        return *d_pass;
    }

    void solve()
    {
        std::optional<reception> pass = std::exchange(d_pass, std::nullopt);
        if (!pass || (pass->curves.empty() && pass->bursts.empty()))
            return;
        try {
            pass->satellite = nearest_sets(d_sets, pass->when.start).front();
            solve_reception(*pass, d_options);
        } catch (const std::exception& error) {
            report_trouble("warning",
                           std::string("cannot solve a pass: ") + error.what());
            return;
        }
        send("pass", message::from(*pass));
        for (const auto& each : pass->curves)
            if (each.solution)
                send("solution", message::from(solution_row(*pass, each)));
            else
                report_trouble("warning",
                               "curve " + std::to_string(each.curve.id) + ": " +
                                   each.error);
    }

    std::vector<element_set> d_sets;
    solving_options d_options;
    reception d_blank;
    std::optional<reception> d_pass;
    bool d_has_heard_bursts = false;
    bool d_has_waited = false;
};

} // namespace

doppler_locator::sptr doppler_locator::make(const std::vector<element_set>& sets,
                                            const std::string& sat,
                                            const solving_options& options,
                                            const reception& blank)
{
    return gnuradio::make_block_sptr<doppler_locator_impl>(sets, sat, options, blank);
}

} // namespace gr::emscan
