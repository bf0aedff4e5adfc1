"""How dates, numbers, ages, codes and ids are written, and the SQL that reads them."""
