$count += 1
