Text.
{/}
