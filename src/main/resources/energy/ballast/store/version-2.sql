-- Columns are only added, at the end and without a default, so that no row is rewritten and an old one reads as unknown.

ALTER TABLE battery_sample ADD COLUMN mode TEXT;

ALTER TABLE battery_cycle ADD COLUMN swing REAL;

CREATE TABLE pv_sample (
    time INTEGER NOT NULL,
    home TEXT NOT NULL,
    power_kw REAL,
    limit_kw REAL,
    reason TEXT,
    PRIMARY KEY (time, home)
) WITHOUT ROWID;

-- The swings are numbers with spaces between them.
ALTER TABLE home_memory ADD COLUMN swings_percent TEXT;
ALTER TABLE home_memory ADD COLUMN full_time INTEGER;
ALTER TABLE home_memory ADD COLUMN metered_time INTEGER;
ALTER TABLE home_memory ADD COLUMN peak_kw REAL;
ALTER TABLE home_memory ADD COLUMN quarter_import_kwh REAL;
ALTER TABLE home_memory ADD COLUMN netted_kwh REAL;
ALTER TABLE home_memory ADD COLUMN away_until INTEGER;
