package dev.versionx.ecosystem.python;

import dev.versionx.text.Splice;
import java.util.stream.IntStream;

/**
 * One comparison in a specifier.
 *
 * @param operator as PEP 440 writes it, or Poetry's {@code ^} or {@code ~}
 * @param wildcard whether {@code .*} follows the version
 * @param start where the version stands in the specifier's text
 */
record SpecifierClause(String operator, PythonVersion version, boolean wildcard, int start) {
    boolean allows(PythonVersion candidate) {
        PythonVersion plain = candidate.withoutLocal();
        return switch (operator) {
            case "===" -> candidate.toString().equalsIgnoreCase(version.toString());
            case "==" -> matches(candidate);
            case "!=" -> !matches(candidate);
            case ">=" -> !version.isAfter(plain);
            case "<=" -> !plain.isAfter(version);
            case "<" -> firstExcluded().isAfter(plain);
            case ">" -> plain.isAfter(version) && !isPostReleaseOfBound(plain);
            default -> !version.isAfter(plain) && plain.startsWith(version, fixedNumbers());
        };
    }

    private boolean matches(PythonVersion candidate) {
        return wildcard
                ? candidate.startsWith(version, version.precision())
                : version.equals(version.local().isEmpty() ? candidate.withoutLocal() : candidate);
    }

    /** {@code <2} keeps out 2.0rc1 as well. */
    private PythonVersion firstExcluded() {
        return version.isPrerelease() ? version : PythonVersion.of(version.withoutLocal() + ".dev0");
    }

    /** {@code >2} keeps out 2.post1 as well. */
    private boolean isPostReleaseOfBound(PythonVersion candidate) {
        return !version.isPostRelease() && !version.isDevRelease() && candidate.sharesPhaseWith(version);
    }

    private int fixedNumbers() {
        return switch (operator) {
            case "~=" -> Math.max(1, version.precision() - 1);
            case "~" -> Math.min(2, version.precision());
            default -> Math.min(version.precision(), !version.isZeroAt(0) ? 1 : !version.isZeroAt(1) ? 2 : 3);
        };
    }

    String text() {
        return operator + version + (wildcard ? ".*" : "");
    }

    boolean isPin() {
        return operator.startsWith("==") && !wildcard;
    }

    boolean isFloor() {
        return !operator.startsWith("<") && !operator.equals("!=");
    }

    /** A {@code >} cannot name the version that it is to allow, so it stays as it is. */
    boolean rises() {
        return isFloor() && !operator.equals(">");
    }

    /** The edit that makes {@code target} its floor. */
    Splice raisedTo(PythonVersion target) {
        PythonVersion cut = target.cutTo(version.precision());
        PythonVersion raised;
        if (isPin()) {
            raised = version.local().isEmpty() && !operator.equals("===") ? target.withoutLocal() : target;
        } else if (wildcard || !cut.isAfter(target)) {
            raised = version.isAfter(cut) && allows(target) ? version : cut;
        } else {
            // A prerelease comes before its own numbers.
            String suffix = target.withoutLocal().toString().replaceFirst("^[vV]?[\\d!]+(\\.\\d+)*", "");
            raised = PythonVersion.of(target.cutTo(Math.max(version.precision(), target.precision())) + suffix);
        }
        boolean same = raised.equals(version) && allows(target);
        return new Splice(start, start + version.toString().length(), (same ? version : raised).toString());
    }

    /** The edit of {@code specifier} that raises its ceiling above {@code target}, in steps of the size that it had. */
    Splice widenedTo(PythonVersion target, String specifier) {
        int end = start + version.toString().length();
        if (operator.equals("<=")) {
            return new Splice(start, end, target.withoutLocal().toString());
        } else if (operator.equals("<")) {
            int step = IntStream.range(0, version.precision())
                    .filter(index -> !version.isZeroAt(index))
                    .max()
                    .orElse(0);
            return new Splice(
                    start, end, target.next(step + 1).cutTo(version.precision()).toString());
        } else if (operator.equals("~=") || (operator.equals("==") && wildcard)) {
            return new Splice(
                    specifier
                            .substring(0, start)
                            .replaceFirst("[~=]*[ \\t]*$", "")
                            .length(),
                    wildcard ? end + ".*".length() : end,
                    ">=" + version + ",<" + target.next(wildcard ? version.precision() : fixedNumbers()));
        }
        return new Splice(start, end, version.toString());
    }
}
