-- A lending library.
CREATE TABLE readers (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name VARCHAR(80) NOT NULL COLLATE nocase,
  fine DECIMAL(6, 2) DEFAULT 0 CHECK (fine >= 0)
);
CREATE TABLE books (id INTEGER PRIMARY KEY, title TEXT UNIQUE, year INT);
create table if not exists "Loans" (
  reader INT REFERENCES readers (id) ON DELETE CASCADE,
  book INT,
  days INT DEFAULT 14,
  PRIMARY KEY (reader, book),
  CONSTRAINT known_book FOREIGN KEY (book) REFERENCES books
);

INSERT INTO readers (name) VALUES ('Ada'), ('O''Neil'), ('Žofia');
INSERT OR IGNORE INTO loans (reader, book) SELECT r.id, b.id FROM readers r CROSS JOIN books b;

WITH late AS (SELECT * FROM loans WHERE days NOT BETWEEN 0 AND 28)
SELECT r.name,
       CASE WHEN count(*) > 3 THEN 'many' ELSE 'few' END AS overdue
FROM readers AS r LEFT JOIN late ON late.reader = r.id
WHERE r.name NOT LIKE 'test%' /* made by the nightly checks */
GROUP BY r.id HAVING sum(late.days) IS NOT NULL
UNION ALL
SELECT 'nobody', 'none'
ORDER BY 2 DESC, 1 LIMIT 10;

UPDATE readers SET fine = fine + 0.5 * (SELECT count(*) FROM loans WHERE reader = readers.id);
DELETE FROM books WHERE year < 1900 AND id NOT IN (SELECT book FROM loans) RETURNING title;
