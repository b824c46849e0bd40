// SPDX-License-Identifier: GPL-3.0-or-later
// A SoapySDR driver that serves a station file's scene in real time, with the faults of
// real radios. Its arguments:
//   station=FILE         the scene; its latency_s is how long stale samples keep coming
//   rotctld=HOST:PORT    where to read the antenna's pointing
//   overflow_every_s=S   lose samples this often
//   faults=DIR           a file here named timeout, silent or absent causes that fault
//   log=FILE             gets a line for each setting
#include "rotctld_client.h"
#include <gnuradio/emscan/formats/station_file.h>
#include <gnuradio/emscan/sim/scene_renderer.h>
#include <SoapySDR/Device.hpp>
#include <SoapySDR/Formats.hpp>
#include <SoapySDR/Registry.hpp>
#include <algorithm>
#include <atomic>
#include <filesystem>
#include <fstream>
#include <mutex>
#include <thread>

namespace {

using namespace gr::emscan;
using SoapySDR::Kwargs;
using SoapySDR::Range;
using SoapySDR::RangeList;
using names = std::vector<std::string>;

constexpr size_t packet_samples = 16384;

class scene_device : public SoapySDR::Device
{
public:
    explicit scene_device(Kwargs args)
        : d_args(std::move(args)),
          d_scene(read_station_file(d_args["station"], false).simulated.world)
    {
        if (take_fault("absent"))
            throw std::runtime_error("no such device");
        note("open");
        if (!d_args["rotctld"].empty())
            d_follower = std::thread(
                [this, address = parse_address(d_args["rotctld"])] { follow(address); });
    }
    ~scene_device() override
    {
        d_closing = true;
        if (d_follower.joinable())
            d_follower.join();
    }

    std::string getDriverKey() const override { return "emscan_scene"; }
    std::string getHardwareKey() const override { return "simulated"; }
    size_t getNumChannels(int direction) const override
    {
        return direction == SOAPY_SDR_RX ? 1 : 0;
    }

    // Like real radios, it divides a clock, tunes in steps and clips to its range.
    void setSampleRate(int, size_t, double rate_hz) override
    {
        d_rate_hz = 100e6 / std::round(100e6 / rate_hz);
    }
    double getSampleRate(int, size_t) const override { return d_rate_hz; }
    RangeList getSampleRateRange(int, size_t) const override
    {
        return { Range(1e5, 25e6) };
    }
    names listFrequencies(int, size_t) const override { return { "RF" }; }
    RangeList getFrequencyRange(int, size_t, const std::string&) const override
    {
        return { Range(24e6, 1766e6) };
    }
    double getFrequency(int, size_t, const std::string&) const override
    {
        return d_center_hz;
    }
    void
    setFrequency(int, size_t, const std::string&, double freq_hz, const Kwargs&) override
    {
        const std::lock_guard lock(d_mutex);
        d_center_hz = std::clamp(std::round(freq_hz / 500) * 500, 24e6, 1766e6);
        if (d_renderer)
            d_renderer->tune(d_center_hz, now());
        note("freq " + std::to_string(std::lround(d_center_hz.load())));
    }

    names listGains(int, size_t) const override { return { "LNA" }; }
    Range getGainRange(int, size_t, const std::string&) const override
    {
        return { 0, 50 };
    }
    void setGain(int, size_t, const std::string&, double gain_db) override
    {
        d_gain_db = gain_db;
        note("gain " + std::to_string(gain_db));
    }
    double getGain(int, size_t, const std::string&) const override { return d_gain_db; }

    names listAntennas(int, size_t) const override { return { "RX1", "RX2" }; }
    std::string getAntenna(int, size_t) const override { return d_port; }
    void setAntenna(int, size_t, const std::string& port) override
    {
        note("antenna " + port);
        select(port);
    }
    names listGPIOBanks() const override { return { "FP0" }; }
    void writeGPIODir(const std::string& bank, unsigned outputs, unsigned mask) override
    {
        note("gpio_dir " + bank + " " + std::to_string(outputs) + " " +
             std::to_string(mask));
    }
    void writeGPIO(const std::string& bank, unsigned pins, unsigned mask) override
    {
        note("gpio " + bank + " " + std::to_string(pins) + " " + std::to_string(mask));
        select(std::to_string(pins & mask));
    }

    names getStreamFormats(int, size_t) const override { return { SOAPY_SDR_CF32 }; }
    SoapySDR::Stream* setupStream(int,
                                  const std::string&,
                                  const std::vector<size_t>&,
                                  const Kwargs&) override
    {
        return reinterpret_cast<SoapySDR::Stream*>(this);
    }
    size_t getStreamMTU(SoapySDR::Stream*) const override { return packet_samples; }
    int activateStream(SoapySDR::Stream*, int, long long, size_t) override
    {
        d_is_streaming = true;
        return 0;
    }
    int deactivateStream(SoapySDR::Stream*, int, long long) override
    {
        d_is_streaming = false;
        return 0;
    }

    int readStream(SoapySDR::Stream*,
                   void* const* buffers,
                   size_t room,
                   int& flags,
                   long long&,
                   long timeout_us) override
    {
        flags = 0;
        d_is_dead = d_is_dead || take_fault("silent");
        if (d_is_dead || !d_is_streaming || take_fault("timeout")) {
            patience().pause(static_cast<double>(timeout_us) / 1e6);
            return SOAPY_SDR_TIMEOUT;
        }
        const size_t count = std::min(room, packet_samples);
        patience().pause(d_next_packet.seconds_left());
        d_next_packet = deadline(std::max(d_next_packet.seconds_left(), -0.005) +
                                 static_cast<double>(count) / d_rate_hz);

        const std::lock_guard lock(d_mutex);
        if (!d_renderer)
            start();
        if (const double every_s = try_number(d_args["overflow_every_s"]).value_or(0);
            every_s > 0 && to_seconds(now() - d_last_overflow) > every_s) {
            d_sample += 12345;
            d_last_overflow = now();
            return SOAPY_SDR_OVERFLOW;
        }
        auto* samples = static_cast<iq_sample*>(buffers[0]);
        d_renderer->render(d_sample, count, samples);
        for (size_t i = 0; i < count; ++i)
            samples[i] = { std::clamp(samples[i].real(), -1.0F, 1.0F),
                           std::clamp(samples[i].imag(), -1.0F, 1.0F) };
        d_sample += count;
        return static_cast<int>(count);
    }

private:
    utc_ns now() const { return d_renderer->clock().time_of(d_sample); }

    void start()
    {
        d_renderer = std::make_unique<scene_renderer>(d_scene, d_rate_hz, d_center_hz, 0);
        connect_port();
    }

    void select(const std::string& port)
    {
        const std::lock_guard lock(d_mutex);
        d_port = port;
        if (d_renderer)
            connect_port();
    }

    void connect_port()
    {
        for (const auto& antenna : d_scene.antennas)
            if (antenna.port == d_port)
                d_renderer->select(d_port, now());
    }

    /// The antenna stays where it was while rotctld is away.
    void follow(const network_address& address)
    {
        rotctld_client client(address);
        for (; !d_closing; patience().pause(0.05)) {
            try {
                const direction way =
                    client.position({ [this] { return d_closing.load(); } });
                const std::lock_guard lock(d_mutex);
                if (d_renderer && !d_is_dead)
                    d_renderer->move({ way, way, now(), now() });
            } catch (const std::exception&) {
                continue;
            }
        }
    }

    bool take_fault(const std::string& name) const
    {
        std::error_code ignored;
        return d_args.count("faults") > 0 &&
               std::filesystem::remove(d_args.at("faults") + "/" + name, ignored);
    }

    void note(const std::string& line) const
    {
        if (d_args.count("log") > 0)
            std::ofstream(d_args.at("log"), std::ios::app) << line << '\n';
    }

    Kwargs d_args;
    scene d_scene;
    std::mutex d_mutex;
    std::unique_ptr<scene_renderer> d_renderer;
    double d_rate_hz = 1e6;
    std::atomic<double> d_center_hz = 100e6; // gr-soapy reads it from the stream's thread
    double d_gain_db = 0;
    std::string d_port = "RX1";
    uint64_t d_sample = 0;
    utc_ns d_last_overflow = 0;
    deadline d_next_packet{ 0 };
    std::atomic<bool> d_is_streaming = false;
    std::atomic<bool> d_is_dead = false;
    std::atomic<bool> d_closing = false;
    std::thread d_follower;
};

SoapySDR::KwargsList find(const Kwargs& args)
{
    return args.count("station") > 0 ? SoapySDR::KwargsList{ args }
                                     : SoapySDR::KwargsList{};
}

SoapySDR::Device* make(const Kwargs& args) { return new scene_device(args); }

const SoapySDR::Registry registration("emscan_scene", find, make, SOAPY_SDR_ABI_VERSION);

} // namespace
