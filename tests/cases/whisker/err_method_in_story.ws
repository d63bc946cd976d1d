$s = "a"
${$s:upper()}
