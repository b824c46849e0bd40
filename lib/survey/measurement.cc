// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/survey/measurement.h>

namespace gr::emscan {
namespace {

const std::vector<std::string>& role_names()
{
    static const std::vector<std::string> names{ "directional", "omni", "terminator" };
    return names;
}

} // namespace

std::string to_string(antenna_role role)
{
    return role_names()[static_cast<size_t>(role)];
}

antenna_role parse_antenna_role(std::string_view name)
{
    return static_cast<antenna_role>(choose("kind of antenna", name, role_names()));
}

std::optional<geo_position> position_of(const survey_data& survey)
{
    std::optional<geo_position> place = survey.info.position;
    for (size_t i = 0; !place && i < survey.measurements.size(); ++i)
        place = survey.measurements[i].context.position;
    return place;
}

std::vector<const measurement*> directional(const survey_data& survey)
{
    std::vector<const measurement*> found;
    for (const auto& each : survey.measurements)
        if (each.context.role == antenna_role::directional && each.context.pointing &&
            !(std::isnan(each.levels.peak_db) && std::isnan(each.levels.mean_db)))
            found.push_back(&each);
    return found;
}

} // namespace gr::emscan
