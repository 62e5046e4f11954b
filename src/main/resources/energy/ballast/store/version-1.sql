-- Times are UTC seconds. Tables that grow by the minute are ordered by time and have no other index, so that a commit
-- rewrites only their last pages.

CREATE TABLE site_sample (
    time INTEGER PRIMARY KEY,
    grid_kw REAL,
    meters INTEGER NOT NULL,
    planned_grid_kw REAL,
    price_per_kwh REAL,
    price_estimated INTEGER,
    plan_time INTEGER
);

CREATE TABLE battery_sample (
    time INTEGER NOT NULL,
    home TEXT NOT NULL,
    soc_percent REAL,
    power_kw REAL,
    setpoint_kw REAL,
    reason TEXT,
    planned_soc_percent REAL,
    PRIMARY KEY (time, home)
) WITHOUT ROWID;

CREATE TABLE heater_sample (
    time INTEGER NOT NULL,
    home TEXT NOT NULL,
    temperature_c REAL,
    power_kw REAL,
    setpoint_kw REAL,
    reason TEXT,
    planned_temperature_c REAL,
    PRIMARY KEY (time, home)
) WITHOUT ROWID;

CREATE TABLE meter_sample (
    time INTEGER NOT NULL,
    home TEXT NOT NULL,
    grid_kw REAL,
    pv_kw REAL,
    load_kw REAL,
    PRIMARY KEY (time, home)
) WITHOUT ROWID;

CREATE TABLE battery_cycle (
    time INTEGER NOT NULL,
    home TEXT NOT NULL,
    depth REAL NOT NULL,
    cost REAL NOT NULL
);
CREATE INDEX battery_cycle_by_time ON battery_cycle (time);

CREATE TABLE usage (
    time INTEGER NOT NULL,
    home TEXT NOT NULL,
    seconds INTEGER NOT NULL,
    load_kw REAL,
    pv_kw REAL,
    hot_water_kw REAL,
    grid_kw REAL,
    PRIMARY KEY (time, home)
) WITHOUT ROWID;

-- The documents come last, so that reading the other columns never walks through them.
CREATE TABLE plan (
    id INTEGER PRIMARY KEY,
    time INTEGER NOT NULL,
    start_time INTEGER NOT NULL,
    end_time INTEGER NOT NULL,
    replan INTEGER NOT NULL,
    status TEXT NOT NULL,
    total_cost REAL NOT NULL,
    case_json TEXT,
    plan_json TEXT
);

CREATE TABLE alarm (
    time INTEGER NOT NULL,
    cleared_time INTEGER,
    kind TEXT NOT NULL,
    home TEXT,
    device TEXT,
    message TEXT NOT NULL
);
CREATE INDEX alarm_active ON alarm (kind, home) WHERE cleared_time IS NULL;

CREATE TABLE command (
    time INTEGER NOT NULL,
    request TEXT NOT NULL,
    accepted INTEGER NOT NULL,
    answer TEXT NOT NULL
);

-- Prices, weather and imported history. The intervals of one series never overlap; a series of the site has home ''.
CREATE TABLE timeline (
    name TEXT NOT NULL,
    home TEXT NOT NULL,
    start_time INTEGER NOT NULL,
    end_time INTEGER NOT NULL,
    value REAL NOT NULL,
    PRIMARY KEY (name, home, start_time)
) WITHOUT ROWID;

CREATE TABLE home_memory (
    home TEXT PRIMARY KEY,
    turn_discharging INTEGER,
    turn_soc_percent REAL,
    turn_time INTEGER,
    hygiene_done_time INTEGER,
    hygiene_due_time INTEGER,
    hot_since_time INTEGER,
    hot_seen_time INTEGER
) WITHOUT ROWID;

CREATE TABLE ledger (
    home TEXT NOT NULL,
    device TEXT NOT NULL,
    forced INTEGER NOT NULL,
    flash_writes INTEGER NOT NULL,
    PRIMARY KEY (home, device)
) WITHOUT ROWID;

CREATE TABLE saved_setting (
    home TEXT NOT NULL,
    device TEXT NOT NULL,
    name TEXT NOT NULL,
    value REAL NOT NULL,
    PRIMARY KEY (home, device, name)
) WITHOUT ROWID;

CREATE TABLE pause (
    home TEXT PRIMARY KEY,
    end_time INTEGER NOT NULL
) WITHOUT ROWID;

CREATE TABLE marker (
    name TEXT PRIMARY KEY,
    time INTEGER NOT NULL
) WITHOUT ROWID;
