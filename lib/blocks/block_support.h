// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/hardware/patience.h>
#include <gnuradio/emscan/messages.h>
#include <gnuradio/block.h>
#include <gnuradio/io_signature.h>
#include <map>
#include <mutex>

namespace gr::emscan {

/// What all our blocks share: handlers that cannot throw, and no message lost at the end.
class guarded_block : virtual public gr::block
{
protected:
    using handler = std::function<void(const message::view&)>;

    guarded_block();

    /// For setters: has the block's own thread make a change, before its next message or
    /// samples. It replaces a waiting one of that name. Thread-safe.
    void defer(const std::string& name, std::function<void()> change);

    /// Adds an input port. A message that makes the handler throw is logged and dropped.
    void listen(const std::string& port, handler handle);
    /// The same, for messages that need not be dictionaries.
    void listen_to_any(const std::string& port,
                       std::function<void(const pmt::pmt_t&)> handle);
    /// Handles the messages that are waiting.
    void deliver_waiting();
    /// Called when a sender has ended, while our own listeners can still hear. It must
    /// not throw.
    virtual void before_done() {}
    /// Adds output ports.
    void offer(std::initializer_list<const char*> ports);
    void send(const std::string& port, const pmt::pmt_t& message);
    bool has_listeners(const std::string& port);

    /// Logs a "fault" or a "warning", unless the `report` port has someone to tell.
    void report_trouble(const std::string& event, const std::string& text);

    /// Runs a device operation for a command on the `command` port, and reports how it
    /// went. Stopping the flowgraph, or a newer command, cuts it short with no report.
    void perform(device_kind device,
                 const message::view& command,
                 const std::function<void(device_report&, const patience&)>& operation);

private:
    void apply_deferred();

    std::mutex d_deferred_mutex;
    std::map<std::string, std::function<void()>> d_deferred;
    std::vector<std::pair<pmt::pmt_t, std::function<void(const pmt::pmt_t&)>>> d_inputs;
};

/// The messages waiting in all queues downstream of a port. GNU Radio's queues have no
/// bound, so a fast producer must hold back by itself.
class backlog
{
public:
    /// Call once the flowgraph is connected.
    void watch(gr::basic_block& producer, const std::string& port);
    size_t size() const;

private:
    void follow(gr::basic_block& block, const pmt::pmt_t& port);

    std::vector<std::pair<std::weak_ptr<gr::basic_block>, pmt::pmt_t>> d_queues;
};

inline gr::io_signature::sptr no_streams() { return gr::io_signature::make(0, 0, 0); }
inline gr::io_signature::sptr one_iq_stream()
{
    return gr::io_signature::make(1, 1, sizeof(gr_complex));
}

/// Lets a block that has nothing to do return to the scheduler without spinning.
void idle_briefly();

} // namespace gr::emscan
