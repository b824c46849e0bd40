// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/doppler_messages.h>
#include <gnuradio/emscan/store/doppler_fields.h>

namespace gr::emscan::message {
namespace {

template <typename Item, typename Convert>
pmt::pmt_t list_of(const std::vector<Item>& items, Convert convert)
{
    pmt::pmt_t list = pmt::make_vector(items.size(), pmt::PMT_NIL);
    for (size_t i = 0; i < items.size(); ++i)
        pmt::vector_set(list, i, convert(items[i]));
    return list;
}

std::vector<view> items_of(const view& message, const std::string& key)
{
    const pmt::pmt_t list = message.find(key);
    if (list && !pmt::is_vector(list))
        throw input_error("the value of " + key + " must be a vector");
    std::vector<view> items;
    for (size_t i = 0; list && i < pmt::length(list); ++i)
        items.emplace_back(pmt::vector_ref(list, i));
    return items;
}

void require_time(const char* key, utc_ns time)
{
    require_range(key, static_cast<double>(time), 0, 7.3e18);
}

} // namespace

pmt::pmt_t from(const doppler_curve& curve)
{
    builder made;
    const fields::flat_curve flat({ curve });
    fields::of_curve(flat, made);
    return made.dict();
}

doppler_curve to_curve(const view& message)
{
    fields::flat_curve flat;
    fields::of_curve(flat, message);
    return flat.unfold().curve;
}

pmt::pmt_t from(const waterfall_row& row)
{
    builder made;
    fields::of_row(row, made);
    return made.dict();
}

waterfall_row to_row(const view& message)
{
    waterfall_row row;
    fields::of_row(row, message);
    require_range(
        "the number of powers", static_cast<double>(row.power.size()), 1, 16384);
    require_range("bin_hz", row.bin_hz, 1e-6, 1e9);
    require_range("duration_s", row.duration_s, 1e-3, 3600);
    require_time("time_ns", row.time);
    return row;
}

pmt::pmt_t from(const beacon_burst& burst)
{
    builder made;
    fields::of_burst(burst, made);
    builder details;
    for (const auto& [name, value] : burst.message.details)
        details(name, value);
    if (!burst.message.details.empty())
        made("details", details.dict());
    made("long", burst.message.is_long)("second_field", burst.message.second_field)(
        "corrected",
        std::vector<double>(burst.message.corrected.begin(),
                            burst.message.corrected.end()));
    return made.dict();
}

beacon_burst to_burst(const view& message)
{
    beacon_burst burst;
    fields::of_burst(burst, message);
    if (burst.message.hex.empty() && burst.message.hex_id.empty())
        throw input_error("a burst needs hex or hex_id");
    require_time("time_ns", burst.time.value_or(0));
    require_time("arrival_ns", burst.arrival);
    require_range(
        "time_code", static_cast<double>(burst.time_code.value_or(0)), 0, 1 << 23);
    message("long", burst.message.is_long)("second_field", burst.message.second_field);
    for (const double bit : message.value_or("corrected", std::vector<double>()))
        burst.message.corrected.push_back(
            static_cast<int>(std::clamp(std::fmax(bit, 0), 0.0, 144.0)));
    if (const pmt::pmt_t details = message.find("details"))
        for (pmt::pmt_t rest = view(details).dict(); pmt::is_pair(rest);
             rest = pmt::cdr(rest))
            burst.message.details.emplace(burst.message.details.begin(),
                                          pmt::symbol_to_string(pmt::caar(rest)),
                                          pmt::symbol_to_string(pmt::cdar(rest)));
    return burst;
}

pmt::pmt_t from(const pass_solution& solution)
{
    builder made;
    fields::of_solution(solution, made);
    return made.dict();
}

pass_solution to_solution(const view& message)
{
    pass_solution solution;
    fields::of_solution(solution, message);
    require_range("a_probability", solution.a_probability, 0, 1);
    for (const auto& side : solution.sides)
        if (side.exists() || &side == solution.sides.data()) {
            require_range("a latitude", side.place.lat_deg, -90, 90);
            require_range("a longitude", side.place.lon_deg, -180, 180);
            require_time("a TCA", side.tca.value_or(0));
        }
    if (!solution.orbit && solution.time() == 0)
        throw input_error("a solution needs a_tca_ns or orbit");
    return solution;
}

pmt::pmt_t from(const reception& pass)
{
    builder made;
    fields::of_reception(pass, made);
    made("curves", list_of(pass.curves, [](const located_curve& each) {
             builder item;
             const fields::flat_curve flat(each);
             fields::of_located_curve(flat, item);
             return item.dict();
         }));
    made("bursts",
         list_of(pass.bursts, [](const beacon_burst& each) { return from(each); }));
    made("lost", list_of(pass.lost, [](const lost_burst& each) {
             builder item;
             fields::of_lost_burst(each, item);
             return item.dict();
         }));
    return made.dict();
}

reception to_reception(const view& message)
{
    reception pass;
    fields::of_reception(pass, message);
    validate(pass.satellite);
    require_time("start_ns", pass.when.start);
    require_range("the pass's length in s", pass.when.length_s(), 0, 1e6);
    for (const auto& item : items_of(message, "curves")) {
        fields::flat_curve flat;
        fields::of_located_curve(flat, item);
        pass.curves.push_back(flat.unfold());
    }
    for (const auto& item : items_of(message, "bursts"))
        pass.bursts.push_back(to_burst(item));
    for (const auto& item : items_of(message, "lost"))
        fields::of_lost_burst(pass.lost.emplace_back(), item);
    return pass;
}

} // namespace gr::emscan::message
