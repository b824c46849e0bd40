id: emscan_spectrum_estimator
label: Spectrum Estimator
category: '[emscan]'
flags: [python]

parameters:
-   id: rate_hz
    label: Sample rate (Hz)
    dtype: real
    default: 'samp_rate'
-   id: center_hz
    label: Centre (Hz)
    dtype: real
    default: '0'
-   id: fft_size
    label: FFT size
    dtype: int
    default: '1024'
    hide: "${ 'none' if rbw_hz == 0 else 'all' }"
-   id: rbw_hz
    label: Resolution (Hz)
    dtype: real
    default: '0'
    hide: "${ 'part' if rbw_hz == 0 else 'none' }"
-   id: window
    label: Window
    dtype: enum
    default: "'hann'"
    options: ["'hann'", "'rectangular'", "'hamming'", "'blackman'", "'blackman-harris'", "'flattop'"]
    option_labels: ["hann", "rectangular", "hamming", "blackman", "blackman-harris", "flattop"]
-   id: overlap
    label: Overlap
    dtype: real
    default: '0.5'
    hide: part
-   id: average
    label: Frames to average
    dtype: int
    default: '100'
-   id: on_command
    label: Only on command
    dtype: bool
    default: 'False'
-   id: band
    label: Band
    dtype: string
    default: ''
    hide: part
-   id: retune_guard_s
    label: Retune guard (s)
    dtype: real
    default: '0'
    hide: part
-   id: clip_level
    label: Clipping level
    dtype: real
    default: '0'
    hide: part
-   id: source
    label: Source
    dtype: raw
    default: "'tagged'"
    options: ["'tagged'", "'live'", "'recording'"]
    option_labels: ["tagged", "live", "recording"]
    hide: part

inputs:
-   {domain: stream, dtype: complex}
-   {domain: message, id: command, optional: true}

outputs:
-   {domain: message, id: spectrum, optional: true}
-   {domain: message, id: report, optional: true}
-   {domain: message, id: demand, optional: true}

asserts:
- ${ rate_hz > 0 }
- ${ 0 <= overlap <= 0.95 }
- ${ rbw_hz > 0 or 16 <= fft_size <= 1048576 }
- ${ average >= 0 }

templates:
    imports: from gnuradio import emscan
    make: |-
        emscan.spectrum_estimator(
            rate_hz=${rate_hz}, center_hz=${center_hz}, fft_size=${fft_size},
            rbw_hz=${rbw_hz}, window=${window}, overlap=${overlap}, average=${average},
            on_command=${on_command}, band=${band}, retune_guard_s=${retune_guard_s},
            clip_level=${clip_level}, source=${source})
    callbacks:
    - set_tuning(${rate_hz}, ${center_hz})
    - set_analysis(${fft_size}, ${rbw_hz}, ${window}, ${overlap}, ${average}, ${band})

documentation: |-
    Gapless averaged spectra with max-hold, in dBFS. A full-scale tone at a bin's centre
    reads 0 dBFS, and noise reads as its power in rbw_hz.

    Resolution: above zero, it chooses the FFT size. Frames to average: zero means all,
    until the stream ends. Only on command: measure only the dwells that a Scan Controller
    asks for. Band: LOW:HIGH or a name such as L1; empty keeps all bins.

    Source: tagged takes the time from rx_time tags, live takes it from the computer, and
    recording holds the stream between dwells.

file_format: 1
