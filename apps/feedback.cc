// SPDX-License-Identifier: GPL-3.0-or-later
#include "command.h"
#include "doppler_output.h"
#include <gnuradio/emscan/hardware/host_clock.h>
#include <gnuradio/emscan/store/sites.h>
#include <fmt/format.h>

namespace gr::emscan::app {
namespace {

constexpr size_t longest_text = 4000;

struct text_field {
    const char* flag;
    std::string site_feedback::*member;
    const char* help;
};

constexpr std::array<text_field, 9> text_fields{ {
    { "--equipment", &site_feedback::equipment, "What the source was" },
    { "--cause", &site_feedback::cause, "Why it interfered" },
    { "--action", &site_feedback::action, "What was done" },
    { "--country", &site_feedback::country, "Its country (that of the nearest town)" },
    { "--city", &site_feedback::city, "Its nearest city (from the position)" },
    { "--assigned-band", &site_feedback::assigned_band, "Its assigned band, in MHz" },
    { "--emission", &site_feedback::emission_class, "Its class of emission" },
    { "--power", &site_feedback::power, "Its power" },
    { "--remarks", &site_feedback::remarks, "Anything else" },
} };

class feedback_command : public command
{
    void declare(flags& options) override
    {
        options.required(
            "site", "SITE", d_site, "The site's number, or its ID of nine digits");
        options.required("--db", "FILE", d_campaign, "The campaign");
        options.optional(
            "--position",
            "LAT,LON",
            [this](const std::string& text) { d_given.position = parse_position(text); },
            "Where the source really was");
        options.optional(
            "--closed",
            "TIME",
            [this](const std::string& text) { d_given.closed = parse_time(text); },
            "When it was stopped (now)");
        options.frequency("--assigned", d_given.assigned_hz, 1, "Its assigned frequency");
        for (const auto& field : text_fields)
            options.optional(
                field.flag,
                "TEXT",
                [this, field](const std::string& text) {
                    require_range(
                        "its length", static_cast<double>(text.size()), 0, longest_text);
                    d_texts.emplace_back(field.member, json::parse(dump(text)));
                },
                field.help);
    }

    void run() override
    {
        const int64_t number =
            with_context("the site", [&] { return flags::parse_whole(d_site, 1, 1e9); });
        open_with_sites(d_campaign);
        campaign store(d_campaign, campaign::access::write);
        const int64_t mid = load_mid(store);
        const int64_t id =
            d_site.size() == 9 && number / 1'000'000 == mid ? number % 1'000'000 : number;

        // What is not given stays as it was, so feedback may come in parts.
        const interference_site before = load_site(store, id);
        site_feedback feedback = before.feedback;
        feedback.closed = d_given.closed.value_or(
            before.is_open() ? host_time() : feedback.closed.value_or(0));
        if (d_given.position) {
            feedback.position = d_given.position;
            feedback.error_km = missing;
        }
        feedback.assigned_hz =
            std::isnan(d_given.assigned_hz) ? feedback.assigned_hz : d_given.assigned_hz;
        for (const auto& [member, text] : d_texts)
            feedback.*member = text;
        const interference_site site = close_site(store, id, feedback);

        const site_feedback& found = site.feedback;
        if (wants_json)
            print_json({ { "site", as_json(site, load_site_rules(store), mid) },
                         { "error_km", found.error_km } });
        else if (found.position)
            print(fmt::format("Site {} is closed. The best estimate was {:.1f} km out, "
                              "{} its radius of {:.1f} km. The mean was {:.1f} km out, "
                              "and the iterated one {:.1f} km",
                              id,
                              found.error_km,
                              found.error_km <= found.radius_km ? "inside" : "outside",
                              found.radius_km,
                              distance_km(site.mean.place, *found.position),
                              distance_km(site.iterated.place, *found.position)));
        else
            print(fmt::format("Site {} is closed", id));
    }

    std::string d_site;
    std::string d_campaign;
    site_feedback d_given;
    std::vector<std::pair<std::string site_feedback::*, std::string>> d_texts;
};

} // namespace

std::unique_ptr<command> make_feedback() { return std::make_unique<feedback_command>(); }

} // namespace gr::emscan::app
