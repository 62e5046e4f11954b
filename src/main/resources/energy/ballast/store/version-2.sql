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

ALTER TABLE heater_sample ADD COLUMN mean_c REAL;

-- A day is a local date, such as 2026-03-01. Homes that share one bill have one row, with home ''.
CREATE TABLE saving (
    day TEXT NOT NULL,
    home TEXT NOT NULL,
    hours REAL NOT NULL,
    cost REAL,
    battery_saving REAL,
    tank_saving REAL,
    import_kwh REAL NOT NULL,
    export_kwh REAL NOT NULL,
    pv_kwh REAL NOT NULL,
    charged_kwh REAL NOT NULL,
    discharged_kwh REAL NOT NULL,
    heated_kwh REAL NOT NULL,
    alone_battery_saving REAL,
    alone_tank_saving REAL,
    PRIMARY KEY (home, day)
) WITHOUT ROWID;

-- Where the replay of a bill goes on: the first day that may still change, and the rival's state at its start.
CREATE TABLE saving_replay (
    home TEXT PRIMARY KEY,
    day TEXT NOT NULL,
    state_json TEXT NOT NULL
) WITHOUT ROWID;
