id: emscan_spectrum_view
label: Spectrum View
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
-   {domain: message, id: levels, optional: true}
-   {domain: message, id: alarm, optional: true}

templates:
    imports: from gnuradio import emscan
    make: |-
        emscan.spectrum_view(
            title=${title})
        ${gui_hint() % f'self.{id}.widget'}
    callbacks:
    - set_title(${title})

documentation: |-
    The latest spectrum with its max-hold and its three levels, over a log of alarms.
    Connect both ports to a Band Aggregate.

    Drawing never holds the stream back: a view that falls behind drops its oldest
    messages.

file_format: 1
