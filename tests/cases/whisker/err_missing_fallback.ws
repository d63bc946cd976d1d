:: Start
@fallback: Nowhere
Text.
