-- !Ups
CREATE TABLE Rows (Id integer PRIMARY KEY, Text text NOT NULL);

WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 1000)
INSERT INTO Rows SELECT i, 'Row ' || i || ': nuts & <bolts> of many sizes' FROM n;

-- !Downs
DROP TABLE Rows;
