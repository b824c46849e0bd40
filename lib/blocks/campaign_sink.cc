// SPDX-License-Identifier: GPL-3.0-or-later
#include "block_support.h"
#include <gnuradio/emscan/campaign_sink.h>
#include <gnuradio/emscan/doppler_messages.h>
#include <gnuradio/emscan/store/receptions.h>

namespace gr::emscan {
namespace {

class campaign_sink_impl : public campaign_sink, guarded_block
{
public:
    campaign_sink_impl(const std::string& path, survey_info info)
        : gr::block("campaign_sink", no_streams(), no_streams()),
          d_campaign(path, campaign::access::write),
          d_info(std::move(info))
    {
        offer({ "stored", "report" });
        listen("levels", [this](const message::view& input) { store(input); });
        listen("pass", [this](const message::view& input) {
            const reception pass = message::to_reception(input);
            try {
                add_reception(d_campaign, pass);
            } catch (const std::exception& error) {
                report_trouble("fault",
                               std::string("cannot store a pass: ") + error.what());
            }
        });
    }

private:
    void store(const message::view& input)
    {
        measurement entry = message::to_measurement(input);
        if (!entry.context.position)
            entry.context.position = d_info.position;
        try {
            if (d_info.id == 0)
                d_info.id = d_campaign.add_survey({ d_info, { entry } });
            else
                d_campaign.add_measurement(d_info.id, entry);
        } catch (const std::exception& error) {
            report_trouble("fault",
                           std::string("cannot store a measurement: ") + error.what());
            return;
        }
        send("stored", input.dict());
    }

    campaign d_campaign;
    survey_info d_info;
};

} // namespace

campaign_sink::sptr campaign_sink::make(const std::string& path, const survey_info& info)
{
    return gnuradio::make_block_sptr<campaign_sink_impl>(path, info);
}

} // namespace gr::emscan
