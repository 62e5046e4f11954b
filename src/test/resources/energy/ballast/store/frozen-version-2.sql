PRAGMA application_id = 1114403700;
PRAGMA user_version = 2;
PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE site_sample (
    time INTEGER PRIMARY KEY,
    grid_kw REAL,
    meters INTEGER NOT NULL,
    planned_grid_kw REAL,
    price_per_kwh REAL,
    price_estimated INTEGER,
    plan_time INTEGER
);
INSERT INTO site_sample VALUES(1780315200,2.0,1,1.25,0.10000000000000000555,0,1780315200);
INSERT INTO site_sample VALUES(1780315260,NULL,0,NULL,NULL,NULL,NULL);
CREATE TABLE battery_sample (
    time INTEGER NOT NULL,
    home TEXT NOT NULL,
    soc_percent REAL,
    power_kw REAL,
    setpoint_kw REAL,
    reason TEXT,
    planned_soc_percent REAL, mode TEXT,
    PRIMARY KEY (time, home)
) WITHOUT ROWID;
INSERT INTO battery_sample VALUES(1780315200,'h1',21.0,2.0,2.0,'plan',20.0,NULL);
INSERT INTO battery_sample VALUES(1780315260,'h1',25.0,-1.0,-1.0,'plan',NULL,'no_charge');
CREATE TABLE heater_sample (
    time INTEGER NOT NULL,
    home TEXT NOT NULL,
    temperature_c REAL,
    power_kw REAL,
    setpoint_kw REAL,
    reason TEXT,
    planned_temperature_c REAL, mean_c REAL,
    PRIMARY KEY (time, home)
) WITHOUT ROWID;
INSERT INTO heater_sample VALUES(1780315200,'h1',55.0,1.5,NULL,'plan',50.0,NULL);
CREATE TABLE meter_sample (
    time INTEGER NOT NULL,
    home TEXT NOT NULL,
    grid_kw REAL,
    pv_kw REAL,
    load_kw REAL,
    PRIMARY KEY (time, home)
) WITHOUT ROWID;
INSERT INTO meter_sample VALUES(1780315200,'h1',2.0,NULL,0.5);
CREATE TABLE battery_cycle (
    time INTEGER NOT NULL,
    home TEXT NOT NULL,
    depth REAL NOT NULL,
    cost REAL NOT NULL
, swing REAL);
INSERT INTO battery_cycle VALUES(1780315200,'h1',0.5,0.25,NULL);
INSERT INTO battery_cycle VALUES(1780315260,'h1',0.75,0.020000000000000000416,0.125);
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
INSERT INTO usage VALUES(1780315200,'h1',900,0.5,NULL,NULL,2.0);
INSERT INTO usage VALUES(1780316100,'h1',900,0.5,NULL,NULL,2.0);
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
INSERT INTO "plan" VALUES(1,1780315200,1780315200,1780322400,0,'optimal',1.75,'{"version":1,"start":"2026-06-01T13:00:00+01:00","step_minutes":60,"boundary":"measured","grid":{"import_limit_kw":100.0,"export_limit_kw":100.0,"import_fee":0.0},"price":{"central":[0.1,0.11],"low":[0.1,0.11],"high":[0.1,0.11],"estimated":[1]},"homes":[{"id":"h1","load_kw":{"q10":[0.5,0.5],"q50":[0.5,0.5],"q90":[0.5,0.5]},"battery":{"capacity_kwh":10.0,"min_kwh":1.0,"max_kwh":10.0,"charge_kw":3.0,"discharge_kw":3.0,"charge_efficiency":0.95,"discharge_efficiency":0.95,"replacement_cost":5000.0,"cycles_at_full_depth":5135.7,"ageing_exponent":1.759,"ageing_segments":5,"start_kwh":2.0,"end_kwh":2.0},"water_heater":{"power_kw":1.5,"min_kwh":4.360416666666667,"max_kwh":8.720833333333333,"resistance_c_per_kw":568.0,"capacitance_kwh_per_c":0.17441666666666666,"start_kwh":5.2325,"end_kwh":5.2325,"draw_kw":{"q10":[0.5,0.5],"q50":[0.5,0.5],"q90":[0.5,0.5]}}}]}','{"status":"optimal","cost":{"total":1.75,"energy":1.5,"price_risk":0.0,"ageing":0.25,"imbalance":0.0},"lower_bound":1.75,"solve_seconds":0.5,"bid_kwh":[1.25,1.25],"homes":[{"id":"h1","battery":{"power_kw":[0.25,0.25],"stored_kwh":[2.0,2.2,2.4]},"water_heater":{"power_kw":[0.5,0.5],"stored_kwh":[5.2325,5.2325,5.2325]}}],"violations":[]}');
CREATE TABLE alarm (
    time INTEGER NOT NULL,
    cleared_time INTEGER,
    kind TEXT NOT NULL,
    home TEXT,
    device TEXT,
    message TEXT NOT NULL
);
INSERT INTO alarm VALUES(1780315200,1780315200,'broker_unreachable',NULL,NULL,'No answer');
CREATE TABLE command (
    time INTEGER NOT NULL,
    request TEXT NOT NULL,
    accepted INTEGER NOT NULL,
    answer TEXT NOT NULL
);
INSERT INTO command VALUES(1780315200,'{"command":"replan"}',1,'Planning');
CREATE TABLE timeline (
    name TEXT NOT NULL,
    home TEXT NOT NULL,
    start_time INTEGER NOT NULL,
    end_time INTEGER NOT NULL,
    value REAL NOT NULL,
    PRIMARY KEY (name, home, start_time)
) WITHOUT ROWID;
INSERT INTO timeline VALUES('load_kw','h1',1780311600,1780315200,0.75);
INSERT INTO timeline VALUES('price_per_kwh','',1780315200,1780318800,0.125);
INSERT INTO timeline VALUES('supplier:file:agile.csv','',1780315200,1780317000,0.30999999999999999777);
INSERT INTO timeline VALUES('supplier:file:agile.csv','',1780317000,1780318800,-0.020000000000000000416);
INSERT INTO timeline VALUES('supplier:mqtt:prices/sell','',1780315200,1780316100,0.11999999999999999555);
CREATE TABLE home_memory (
    home TEXT PRIMARY KEY,
    turn_discharging INTEGER,
    turn_soc_percent REAL,
    turn_time INTEGER,
    hygiene_done_time INTEGER,
    hygiene_due_time INTEGER,
    hot_since_time INTEGER,
    hot_seen_time INTEGER
, swings_percent TEXT, full_time INTEGER, metered_time INTEGER, peak_kw REAL, quarter_import_kwh REAL, netted_kwh REAL, away_until INTEGER) WITHOUT ROWID;
INSERT INTO home_memory VALUES('h1',1,21.0,1780315200,NULL,NULL,NULL,NULL,'100.0 1.0E-5 66.66666666666667',1780315193,1780315260,4.5,0.25,-0.125,1781000000);
CREATE TABLE ledger (
    home TEXT NOT NULL,
    device TEXT NOT NULL,
    forced INTEGER NOT NULL,
    flash_writes INTEGER NOT NULL,
    PRIMARY KEY (home, device)
) WITHOUT ROWID;
INSERT INTO ledger VALUES('h1','battery',1,0);
CREATE TABLE saved_setting (
    home TEXT NOT NULL,
    device TEXT NOT NULL,
    name TEXT NOT NULL,
    value REAL NOT NULL,
    PRIMARY KEY (home, device, name)
) WITHOUT ROWID;
INSERT INTO saved_setting VALUES('h1','battery','reserve',20.0);
CREATE TABLE pause (
    home TEXT PRIMARY KEY,
    end_time INTEGER NOT NULL
) WITHOUT ROWID;
INSERT INTO pause VALUES('h1',1780318800);
CREATE TABLE marker (
    name TEXT PRIMARY KEY,
    time INTEGER NOT NULL
) WITHOUT ROWID;
INSERT INTO marker VALUES('last_sample',1780315260);
CREATE TABLE pv_sample (
    time INTEGER NOT NULL,
    home TEXT NOT NULL,
    power_kw REAL,
    limit_kw REAL,
    reason TEXT,
    PRIMARY KEY (time, home)
) WITHOUT ROWID;
INSERT INTO pv_sample VALUES(1780315260,'h1',2.5,3.0,'plan');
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
INSERT INTO saving VALUES('2026-06-01','h1',24.0,2.5,0.75,NULL,9.0,1.0,6.0,4.0,3.5,0.0,NULL,NULL);
CREATE TABLE saving_replay (
    home TEXT PRIMARY KEY,
    day TEXT NOT NULL,
    state_json TEXT NOT NULL
) WITHOUT ROWID;
CREATE INDEX battery_cycle_by_time ON battery_cycle (time);
CREATE INDEX alarm_active ON alarm (kind, home) WHERE cleared_time IS NULL;
COMMIT;
