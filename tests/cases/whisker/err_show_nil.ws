{$gold}never{/}
You have $gold.
