{{ pcall(print) }}
