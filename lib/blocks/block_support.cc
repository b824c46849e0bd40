// SPDX-License-Identifier: GPL-3.0-or-later
#include "block_support.h"
#include <boost/thread/thread_only.hpp>
#include <gnuradio/block_registry.h>
#include <algorithm>
#include <thread>

namespace gr::emscan {

guarded_block::guarded_block()
{
    set_msg_handler(pmt::intern("system"), [this](const pmt::pmt_t& message) {
        apply_deferred();
        if (pmt::eq(message, pmt::intern("deferred")))
            return;
        // The scheduler may see "done" before the messages that were sent ahead of it.
        deliver_waiting();
        before_done();
        system_handler(message);
    });
}

void guarded_block::defer(const std::string& name, std::function<void()> change)
{
    const std::lock_guard lock(d_deferred_mutex);
    if (d_deferred.empty())
        _post(pmt::intern("system"), pmt::intern("deferred"));
    d_deferred[name] = std::move(change);
}

void guarded_block::apply_deferred()
{
    std::unique_lock lock(d_deferred_mutex);
    const auto changes = std::exchange(d_deferred, {});
    lock.unlock();
    for (const auto& [name, change] : changes)
        try {
            change();
        } catch (const std::exception& error) {
            d_logger->warn("cannot change the {}: {}", name, error.what());
        }
}

void guarded_block::listen(const std::string& port, handler handle)
{
    listen_to_any(port, [handle = std::move(handle)](const pmt::pmt_t& message) {
        handle(message::view(message));
    });
}

void guarded_block::listen_to_any(const std::string& port,
                                  std::function<void(const pmt::pmt_t&)> handle)
{
    const auto guarded =
        [this, port, handle = std::move(handle)](const pmt::pmt_t& message) {
            apply_deferred();
            try {
                handle(message);
            } catch (const std::exception& error) {
                d_logger->warn("dropped a message on port {}: {}", port, error.what());
            }
        };
    d_inputs.emplace_back(pmt::intern(port), guarded);
    message_port_register_in(pmt::intern(port));
    set_msg_handler(pmt::intern(port), guarded);
}

void guarded_block::deliver_waiting()
{
    for (const auto& [name, deliver] : d_inputs)
        while (const pmt::pmt_t waiting = delete_head_nowait(name))
            deliver(waiting);
}

void guarded_block::offer(std::initializer_list<const char*> ports)
{
    for (const char* port : ports)
        message_port_register_out(pmt::intern(port));
}

void guarded_block::send(const std::string& port, const pmt::pmt_t& message)
{
    message_port_pub(pmt::intern(port), message);
}

bool guarded_block::has_listeners(const std::string& port)
{
    return pmt::is_pair(message_subscribers(pmt::intern(port)));
}

void guarded_block::report_trouble(const std::string& event, const std::string& text)
{
    if (has_listeners("report"))
        send("report", message::trouble(event, text));
    else
        d_logger->warn("{}", text);
}

void guarded_block::perform(
    device_kind device,
    const message::view& command,
    const std::function<void(device_report&, const patience&)>& operation)
{
    device_report report{ device, command.value_or<int64_t>("id", 0) };
    const patience caller{ [this] {
                              return boost::this_thread::interruption_requested() ||
                                     nmsgs(pmt::intern("command")) > 0;
                          },
                           [&](const std::string& text) {
                               report_trouble("warning", to_string(device) + ": " + text);
                           } };
    try {
        operation(report, caller);
    } catch (const interrupted&) {
        return;
    } catch (const std::exception& error) {
        report.error = error.what();
        if (!has_listeners("report"))
            d_logger->warn("{}", report.error);
    }
    send("report", message::from(report));
}

void backlog::watch(gr::basic_block& producer, const std::string& port)
{
    d_queues.clear();
    follow(producer, pmt::intern(port));
}

void backlog::follow(gr::basic_block& block, const pmt::pmt_t& port)
{
    for (auto list = block.message_subscribers(port); pmt::is_pair(list);
         list = pmt::cdr(list)) {
        const auto next = global_block_registry.block_lookup(pmt::caar(list));
        const pmt::pmt_t input = pmt::cdar(list);
        const auto is_same = [&](const auto& queue) {
            return queue.first.lock() == next && pmt::eq(queue.second, input);
        };
        // Reports are few, and their listeners send commands that may wait for minutes.
        if (std::any_of(d_queues.begin(), d_queues.end(), is_same) ||
            pmt::eq(input, pmt::intern("report")))
            continue;
        d_queues.emplace_back(next, input);
        const pmt::pmt_t outputs = next->message_ports_out();
        for (size_t i = 0; i < pmt::length(outputs); ++i)
            follow(*next, pmt::vector_ref(outputs, i));
    }
}

size_t backlog::size() const
{
    size_t waiting = 0;
    for (const auto& [block, port] : d_queues)
        // A port with no handler trims its own queue, and may never be read.
        if (const auto alive = block.lock(); alive && !alive->empty_handled_p(port))
            waiting += alive->nmsgs(port);
    return waiting;
}

void idle_briefly() { std::this_thread::sleep_for(std::chrono::microseconds(300)); }

} // namespace gr::emscan
