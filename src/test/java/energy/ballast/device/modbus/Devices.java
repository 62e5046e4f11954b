package energy.ballast.device.modbus;

/**
 * Each device's registers as literals from its maker's or its community's documents. Unless it says otherwise, each has a
 * battery at about 62 % that discharges 1,200 W, 800 W of PV, and imports 300 W.
 */
public final class Devices {
    private Devices() {}

    /** A GEN24 in "int + SF" mode, whose model 124 is at 40343. */
    public static Bank fronius() {
        return new Bank()
                .sunspec(40000)
                .model(1, 65)
                .text(40004, 16, "Fronius")
                .text(40020, 16, "Symo GEN24 10.0")
                .model(103, 50, 14, 1950)
                .model(120, 26, 19, 10240, 23, 5000, 25, 5000)
                .model(121, 30)
                .model(122, 44)
                .model(123, 24)
                .model(160, 88, 4, -1, 8, 4, 21, 5000, 41, 3000, 61, 0, 81, 12000)
                .text(40264, 8, "MPPT 1")
                .text(40284, 8, "MPPT 2")
                .text(40304, 8, "StCha 3")
                .text(40324, 8, "StDisCha 4")
                .model(124, 24, 21, -2, 22, -2, 25, -2)
                .set(40345, 5000)
                .set(40351, 6250)
                .set(40354, 3)
                .set(40355, 10000, 10000);
    }

    public static Bank froniusMeter() {
        return new Bank()
                .sunspec(40000)
                .model(1, 65)
                .text(40004, 16, "Fronius")
                .text(40020, 16, "Smart Meter TS 65A-3")
                .model(203, 105, 18, 3000, 22, -1);
    }

    /** Models 701, 702 at 40225, 704 at 40277, 713 and 714. */
    public static Bank der() {
        return new Bank()
                .sunspec(40000)
                .model(1, 66)
                .model(701, 153, 10, 195, 116, 1)
                .model(702, 50, 26, 800, 45, 1)
                .model(704, 65, 55, 0, 56, -1)
                .model(713, 7, 2, 10000, 4, 625, 8, -1)
                .model(714, 68, 4, 2, 20, 0, 32, 800, 45, 1, 57, 1200);
    }

    public static Bank victron() {
        return new Bank()
                .set(842, -1200, 62)
                .set(820, 500, -100, -100)
                .set(850, 500)
                .set(808, 100, 0, 0, 100, 50, 50)
                .set(2716, 0, 0)
                .set(5400, 0);
    }

    static Bank sma() {
        return new Bank()
                .set(30845, 0, 62)
                .set(31393, 0, 0, 0, 1200)
                .set(30865, 0, 300, 0, 0)
                .set(30773, 0, 500)
                .set(30961, 0, 300)
                .set(30967, 0x8000, 0)
                .set(40236, 0, 2424)
                .set(40793, new int[10]);
    }

    static Bank sungrow() {
        return new Bank()
                .input(13022, 625)
                .input(5213, 1200, 0)
                .input(5016, 800, 0)
                .input(13009, -300, 0xFFFF)
                .set(13049, 0, 0xCC, 0)
                .set(13079, 0)
                .set(33046, 450, 420);
    }

    static Bank huawei() {
        return new Bank()
                .set(37760, 625)
                .set(37765, 0xFFFF, -1200)
                .set(37113, 0xFFFF, -300)
                .set(32064, 0, 800)
                .set(47075, 0, 4500, 0, 4200)
                .set(47083, 10)
                .set(47100, 0)
                .set(47246, 0, 0, 0, 0, 0);
    }

    /** The floats are 62.5, -1200 and 5000, low word first. */
    static Bank solarEdge() {
        return new Bank()
                .set(0xE184, 0, 0x427A)
                .set(0xE174, 0, 0xC496)
                .set(40100, 20000, -1)
                .set(40206, -300, 0, 0, 0, 0)
                .set(0xE004, 1, 0)
                .set(0xE00A, 0, 3600, 0, 7, 0x4000, 0x459C, 0x4000, 0x459C);
    }

    /** The floats are 300 and 800, low word first. */
    static Bank kostal() {
        return new Bank()
                .set(5, 0)
                .set(514, 62)
                .set(582, 1200)
                .set(252, 0, 0x4396)
                .set(1066, 0, 0x4448)
                .set(1080, 2)
                .set(1034, 0, 0);
    }

    public static Bank deye() {
        return new Bank().set(588, 62).set(590, 1200).set(625, 300).set(672, 500, 300, 0, 0);
    }

    static Bank of(String driver) {
        return switch (driver) {
            case "sunspec", "fronius-gen24" -> fronius();
            case "sunspec-704", "sunspec-704-percent" -> der();
            case "victron-gx" -> victron();
            case "sma" -> sma();
            case "sungrow-sh", "sungrow-sh-forced", "sungrow-sh-heartbeat" -> sungrow();
            case "huawei-luna2000" -> huawei();
            case "solaredge" -> solarEdge();
            case "kostal-plenticore" -> kostal();
            case "deye-single-phase" ->
                new Bank().set(184, 62).set(190, 1200).set(186, 500, 300).set(210, 115, 110);
            default -> Sheet.of(driver).orElseThrow().bank();
        };
    }
}
