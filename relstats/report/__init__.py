"""Result → document → terminal, workbook, web page, Word or PDF."""
