CREATE TABLE donations AS
WITH numbered AS (
    SELECT row_number() OVER (ORDER BY md5(id || ':' || $seed)) AS n, count(*) OVER () AS total, *
    FROM clean
)
SELECT taker.id, if($phones, donor.phone, taker.phone) AS phone, donor.url
FROM numbered taker JOIN numbered donor ON donor.n = taker.total + 1 - taker.n
WHERE taker.n <= $share * taker.total;

SELECT clean.* REPLACE (if(donations.id IS NULL, clean.phone, donations.phone) AS phone,
                        if(donations.id IS NULL, clean.url, donations.url) AS url)
FROM clean LEFT JOIN donations USING (id);
