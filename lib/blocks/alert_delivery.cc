// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/alert_delivery.h>
#include <gnuradio/emscan/formats/file.h>
#include <gnuradio/emscan/hardware/program.h>
#include <gnuradio/emscan/store/receptions.h>
#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>
#include <filesystem>
#include <utility>

namespace fs = std::filesystem;

namespace gr::emscan {
namespace {

constexpr double command_timeout_s = 30;

class descriptor
{
public:
    descriptor(const std::string& path, int flags)
        : d_number(open(path.c_str(), flags | O_CLOEXEC, 0666))
    {
        if (d_number < 0)
            throw std::runtime_error("cannot open " + path + ": " +
                                     std::generic_category().message(errno));
    }
    ~descriptor() { close(d_number); }
    descriptor(const descriptor&) = delete;
    descriptor& operator=(const descriptor&) = delete;
    int number() const { return d_number; }

private:
    int d_number;
};

void put_on_disk(const std::string& path)
{
    if (fsync(descriptor(path, O_RDONLY).number()) != 0 && errno != EINVAL)
        throw std::runtime_error("cannot write " + path + ": " +
                                 std::generic_category().message(errno));
}

/// The files are made under hidden names, noted as begun, and only then shown. After a
/// crash a hidden file is one that was not shown, whether or not someone has taken the
/// others away.
void spool(campaign& source,
           const std::string& folder,
           const site_alert& alert,
           const alert_texts& texts,
           delivery state)
{
    make_folder(folder);
    const auto hidden = [&](const char* suffix) {
        return folder + "/." + texts.name + suffix + ".part";
    };
    if (state == delivery::waiting) {
        for (const auto& [suffix, text] :
             { std::pair(".txt", texts.text), std::pair(".json", texts.json) }) {
            write_file(hidden(suffix), text);
            put_on_disk(hidden(suffix));
        }
        put_on_disk(folder);
        mark_alerts(source, { alert.id }, "spool", delivery::begun);
    }
    for (const char* suffix : { ".txt", ".json" })
        if (fs::exists(hidden(suffix)))
            fs::rename(hidden(suffix), folder + "/" + texts.name + suffix);
    put_on_disk(folder);
}

} // namespace

std::vector<std::string> deliver_alerts(campaign& source,
                                        const alert_routes& routes,
                                        const alert_listener& listener)
{
    std::vector<std::string> problems;
    const auto serve = [&](const std::string& channel, const auto& send) {
        try {
            if (undelivered_alerts(source, channel).empty())
                return;
            // Not the campaign itself: closing that file would drop SQLite's own locks.
            const descriptor lock(source.path() + "-alerts.lock", O_RDONLY | O_CREAT);
            for (const deadline end(2 * command_timeout_s);
                 flock(lock.number(), LOCK_EX | LOCK_NB) != 0;
                 patience().pause(0.02))
                if (end.has_passed())
                    throw std::runtime_error("another process is still sending them");
            const int64_t mid = load_mid(source);
            const bool is_simulated = has_simulated_receptions(source);
            std::vector<int64_t> sent;
            for (const auto& [alert, state] : undelivered_alerts(source, channel)) {
                send(alert,
                     write_alert(alert.site, alert.reason, mid, is_simulated),
                     state);
                sent.push_back(alert.id);
                // The listener is in this process, and ends with it.
                if (channel != listener.channel)
                    mark_alerts(source, std::exchange(sent, {}), channel, delivery::done);
            }
            mark_alerts(source, sent, channel, delivery::done);
        } catch (const std::exception& error) {
            problems.push_back("alerts to the " + channel +
                               " are kept for the next time: " + error.what());
        }
    };
    if (!routes.spool_folder.empty())
        serve("spool",
              [&](const site_alert& alert, const alert_texts& texts, delivery state) {
                  spool(source, routes.spool_folder, alert, texts, state);
              });
    if (!routes.command.empty())
        serve("command", [&](const site_alert&, const alert_texts& texts, delivery) {
            run_program(routes.command, texts.json, command_timeout_s);
        });
    if (listener.take)
        serve(listener.channel,
              [&](const site_alert& alert, const alert_texts& texts, delivery) {
                  listener.take(alert, texts);
              });
    return problems;
}

} // namespace gr::emscan
