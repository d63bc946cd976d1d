{{
  -- The total of the escape times over a grid on the Mandelbrot set.
  function escape_time(cr, ci)
    local zr, zi, i = 0, 0, 0
    while i < 200 and zr * zr + zi * zi <= 4 do
      local t = zr * zr - zi * zi + cr
      zi = 2 * zr * zi + ci
      zr = t
      i += 1
    end
    return i
  end

  function total_time(n)
    local total = 0
    for row = 0, n - 1 do
      local ci = -1.25 + 2.5 * row / n
      for col = 0, n - 1 do
        total += escape_time(-2 + 2.5 * col / n, ci)
      end
    end
    return total
  end

  print(total_time(1400))
}}
