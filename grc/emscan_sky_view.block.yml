id: emscan_sky_view
label: Sky View
category: '[emscan]'
flags: [need_qt_gui, python]

parameters:
-   id: title
    label: Title
    dtype: string
    default: ''
-   id: gui_hint
    label: GUI hint
    dtype: gui_hint
    hide: part

inputs:
-   {domain: message, id: track, optional: true}
-   {domain: message, id: pointing, optional: true}
-   {domain: message, id: event, optional: true}
-   {domain: message, id: antenna, optional: true}

templates:
    imports: from gnuradio import emscan
    make: |-
        emscan.sky_view(
            title=${title})
        ${gui_hint() % f'self.{id}.widget'}
    callbacks:
    - set_title(${title})

documentation: |-
    The coming passes on the sky, with their times of rise in UTC, the target and the
    antenna.

    Connect the first three ports to a Pass Tracker, and antenna to a Rotator's report.
    The tracker's read port must go to that rotator's command port.

    Drawing never holds the stream back: a view that falls behind drops its oldest
    messages.

file_format: 1
