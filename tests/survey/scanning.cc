// SPDX-License-Identifier: GPL-3.0-or-later
#include "checks.h"
#include "signals.h"
#include <gnuradio/emscan/spectrum/aggregates.h>
#include <gnuradio/emscan/survey/spectrum_stream.h>
#include <rapidcheck/gtest.h>

using namespace signals;

namespace {

struct recorder : scan_outputs, stream_outputs {
    std::vector<std::pair<device_kind, device_request>> requests;
    std::vector<dwell_request> dwells;
    std::optional<std::string> outcome;
    std::vector<spectrum> spectra;
    std::vector<dwell_report> reports;

    bool request(device_kind device, const device_request& request) override
    {
        requests.emplace_back(device, request);
        return device != device_kind::position;
    }
    void dwell(const dwell_request& request) override { dwells.push_back(request); }
    void step_done(size_t) override {}
    void finish(const std::string& error) override { outcome = error; }
    void publish(const spectrum& result, const dwell_request*) override
    {
        spectra.push_back(result);
    }
    void report(const dwell_report& report) override { reports.push_back(report); }
    void demand(const sample_demand&) override {}
    void skip(const std::string& reason) override { ADD_FAILURE() << reason; }
};

void feed(spectrum_stream& stream, const samples& input, size_t chunk = 1000)
{
    for (size_t at = 0; at < input.size();)
        at += stream.push(&input[at], std::min(chunk, input.size() - at));
}

constexpr averager_settings plain{ 64, 0, window_kind::rectangular, 0 };

} // namespace

RC_GTEST_PROP(scan_plan, leaves_no_part_of_the_sky_a_step_from_a_direction, ())
{
    const double step_deg = *rc::gen::inRange(5, 46);
    const auto plan = plan_directions(
        { *rc::gen::element(scan_pattern::hemisphere, scan_pattern::combined),
          step_deg });
    const direction way{ *rc::gen::resize(100, rc::gen::inRange(0, 3600)) / 10.0,
                         *rc::gen::resize(100, rc::gen::inRange(0, 901)) / 10.0 };
    RC_ASSERT(std::any_of(plan.begin(), plan.end(), [&](const direction& each) {
        return separation_deg(each, way) < 0.8 * step_deg;
    }));
}

TEST(scan_plan, has_the_references_first_and_no_direction_twice)
{
    const auto steps =
        plan_steps({}, { { "horn" }, { "whip", antenna_role::omni, "B" } });
    ASSERT_EQ(steps.size(), 25U);
    EXPECT_EQ(steps[0].port, "B");
    EXPECT_EQ(steps[24].context.commanded.value_or(direction{}).azimuth_deg, 345);
    EXPECT_TRUE(refuses("20000", [] {
        plan_directions({ scan_pattern::hemisphere, 0.5 });
    }));
    EXPECT_TRUE(refuses("both", [] { plan_steps({}, { { "a" }, { "b" } }); }));
}

TEST(scan_sequencer, waits_for_every_device_and_keeps_what_they_measured)
{
    recorder out;
    scan_sequencer scan({ plan_steps({ scan_pattern::azimuth, 180 }, { { "horn" } }),
                          { { 1e9, { 1e9, 1.1e9 } } },
                          {} },
                        out);
    scan.begin(1000);
    const int64_t id = out.requests.back().second.id;
    scan.on_report(device_report{ device_kind::antenna_switch, id });
    scan.on_report(device_report{ device_kind::radio, id, "", {}, {}, {}, 1e9 + 7 });
    scan.on_report(
        device_report{ device_kind::rotator, id - 1, "", {}, direction{ 99, 0 } });
    EXPECT_TRUE(out.dwells.empty());
    scan.on_report(
        device_report{ device_kind::rotator, id, "", 5000, direction{ 1.5, 0 } });
    ASSERT_EQ(out.dwells.size(), 1U);
    EXPECT_EQ(out.dwells[0].context.pointing.value_or(direction{}).azimuth_deg, 1.5);
    EXPECT_EQ(out.dwells[0].center_hz, 1e9 + 7);
    EXPECT_EQ(out.dwells[0].not_before, 5000);
    EXPECT_EQ(out.dwells[0].settle_s, 0.5);

    for (int attempt = 0; attempt < 2; ++attempt) {
        EXPECT_FALSE(out.dwells.back().keep_spoiled);
        scan.on_report(dwell_report{ out.dwells.back().id, 6000, true, 2 });
    }
    EXPECT_TRUE(out.dwells.back().keep_spoiled);
    EXPECT_EQ(out.dwells.back().context.overflows, 4U);
    scan.on_report(dwell_report{ out.dwells.back().id, 7000 });
    scan.on_report(
        device_report{ device_kind::rotator, out.requests.back().second.id, "stalled" });
    EXPECT_EQ(out.outcome, "rotator: stalled");
}

RC_GTEST_PROP(spectrum_stream, a_dwell_starts_on_the_first_settled_sample, ())
{
    // At one sample per millisecond: loud until it has settled, and again after the
    // dwell.
    const auto stale = *rc::gen::inRange<size_t>(0, 500);
    const auto settle_ms = *rc::gen::inRange<size_t>(0, 500);
    const auto ready_ms = *rc::gen::inRange<size_t>(0, 1000);
    const size_t first = std::max(stale, ready_ms) + settle_ms;
    samples input(3000, 100);
    std::fill_n(&input[first], 3 * 64, 1);

    recorder out;
    spectrum_stream stream({ 1e3, 0, plain, 0, true }, out);
    stream.mark({ 0 });
    stream.request({ 7,
                     3,
                     static_cast<utc_ns>(ready_ms * 1'000'000),
                     static_cast<double>(settle_ms) / 1e3 },
                   stale);
    feed(stream, input, *rc::gen::inRange<size_t>(1, 400));
    RC_ASSERT(out.spectra.size() == 1U);
    RC_ASSERT(std::abs(aggregate(out.spectra[0]).peak_db) < 1e-4);
    RC_ASSERT(out.spectra[0].time.value_or(-1) == static_cast<utc_ns>(first * 1'000'000));
}

TEST(spectrum_stream, settles_again_after_a_late_retune_tag)
{
    recorder out;
    spectrum_stream stream({ 1e3, 1e9, plain, 0, true }, out);
    stream.request({ 1, 1, {}, 0.1 }, 0);
    feed(stream, samples(80, 100));
    stream.mark({ {}, 2e9 });
    feed(stream, samples(100, 100));
    feed(stream, samples(64, 1));
    EXPECT_NEAR(aggregate(out.spectra.at(0)).peak_db, 0, 1e-4);
    EXPECT_EQ(out.reports.at(0).gaps, 0U);
}

TEST(spectrum_stream, an_overflow_breaks_one_frame_and_is_no_new_step)
{
    recorder out;
    spectrum_stream stream({ 1e3, 1e9, plain, 4 }, out);
    stream.mark({ 0, 1e9, 1e3 });
    feed(stream, samples(100, 1));
    stream.mark({ 100'000'000 }); // on time, so nothing was lost
    feed(stream, samples(40, 1));
    stream.mark({ {}, 1e9, 1e3 });
    feed(stream, samples(128, -1));
    ASSERT_EQ(out.spectra.size(), 1U);
    EXPECT_EQ(out.spectra[0].gaps, 1U);
    EXPECT_LT(aggregate(out.spectra[0]).mean_db, to_db(1.0001 / 64));
    EXPECT_NEAR(aggregate(out.spectra[0]).peak_db, 0, 1e-4);
}

TEST(spectrum_stream, a_retune_ends_the_spectrum_and_is_guarded)
{
    recorder out;
    spectrum_stream stream({ 1e3, 1e9, plain, 0, false, {}, 0.05 }, out);
    feed(stream, samples(128, 1));
    stream.mark({ {}, 2e9 });
    feed(stream, samples(50, 1));
    feed(stream, samples(64, 0.1F));
    stream.flush();
    ASSERT_EQ(out.spectra.size(), 2U);
    EXPECT_EQ(aggregate(out.spectra[0]).peak_hz, 1e9);
    EXPECT_EQ(aggregate(out.spectra[1]).peak_hz, 2e9);
    EXPECT_NEAR(aggregate(out.spectra[1]).peak_db, -20, 1e-4);
}

TEST(spectrum_stream, discards_a_clipped_dwell_unless_told_to_keep_it)
{
    recorder out;
    spectrum_stream stream({ 1e3, 0, plain, 2, true, {}, 0, 0.99 }, out);
    samples input(128, 0.5F);
    input[5] = input[70] = { 0, -1 };
    for (const bool keep : { false, true }) {
        dwell_request dwell;
        dwell.keep_spoiled = keep;
        stream.request(dwell, 0);
        feed(stream, input);
        EXPECT_EQ(out.reports.back().discarded, !keep);
    }
    ASSERT_EQ(out.spectra.size(), 1U);
    EXPECT_EQ(out.spectra[0].clipped_samples, 2U);
}
