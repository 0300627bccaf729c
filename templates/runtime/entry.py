{#- Makes the call `start`, and ends the process well whatever happens to its output. -#}
    try:
    {%- if runtime.has(Service::Finish) %}
        with contextlib.suppress(Halt):
            {{ start }}
    {%- else %}
        {{ start }}
    {%- endif %}
    {%- if runtime.is_optimised() && runtime.prints() %}
        flush_output()
    {%- endif %}
    except OSError as error:
        if isinstance(error, BrokenPipeError) or (os.name, error.errno) == ("nt", 22):
            os._exit(0)  # The reader has seen enough, which Windows calls error 22.
        print(f"error: cannot write the output: {error.strerror}", file=sys.stderr)
        os._exit(1)  # At a usual exit, Python would try the write again.
