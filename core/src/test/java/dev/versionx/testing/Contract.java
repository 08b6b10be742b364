package dev.versionx.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * What outside programs may rely on, as facts about subjects. An offer, such as a flag or a method, may be added and never
 * taken away. A demand, such as a required argument, may be dropped, and never added to a subject that was released.
 */
public final class Contract {
    private static final String SEPARATOR = " | ";
    private static final String DEMAND = "!";

    private final Map<String, Set<String>> facts = new TreeMap<>();

    public Contract subject(String subject) {
        facts.computeIfAbsent(subject, unused -> new TreeSet<>());
        return this;
    }

    public Contract offers(String subject, String fact) {
        subject(subject).facts.get(subject).add(fact);
        return this;
    }

    public Contract demands(String subject, String fact) {
        return offers(subject, DEMAND + fact);
    }

    /** What a program written against {@code released} would miss here. */
    public List<String> breaks(Contract released) {
        List<String> breaks = new ArrayList<>();
        released.facts.forEach((subject, before) -> {
            Set<String> now = facts.get(subject);
            if (now == null) {
                breaks.add(subject + " is gone");
                return;
            }
            before.stream()
                    .filter(fact -> !fact.startsWith(DEMAND) && !now.contains(fact))
                    .forEach(fact -> breaks.add(subject + " has lost " + fact));
            now.stream()
                    .filter(fact -> fact.startsWith(DEMAND) && !before.contains(fact))
                    .forEach(fact -> breaks.add(subject + " now demands " + fact.substring(DEMAND.length())));
        });
        return breaks;
    }

    /** Fails on a break, and on an addition that the file lacks. {@code -Dcontract.extend} writes additions, never breaks. */
    public void assertKeeps(String name) throws IOException {
        Path file = Checkout.top().resolve("conformance-tests/released/contract/" + name);
        Contract released = parse(Files.readAllLines(file));
        assertThat(breaks(released)).as("Breaks of what %s promises", name).isEmpty();
        if (Boolean.getBoolean("contract.extend")) {
            Files.write(file, lines());
        }
        assertThat(lines().stream().filter(Set.copyOf(Files.readAllLines(file))::contains))
                .withFailMessage("%s lacks an addition. To promise it, run this test with -Dcontract.extend", name)
                .hasSameSizeAs(facts.keySet());
    }

    static Contract parse(List<String> lines) {
        Contract contract = new Contract();
        for (String line : lines) {
            String[] parts = line.split(" \\| ", -1);
            contract.subject(parts[0]);
            Arrays.stream(parts).skip(1).forEach(fact -> contract.offers(parts[0], fact));
        }
        return contract;
    }

    List<String> lines() {
        return facts.entrySet().stream()
                .map(entry -> entry.getKey()
                        + (entry.getValue().isEmpty() ? "" : SEPARATOR + String.join(SEPARATOR, entry.getValue())))
                .toList();
    }
}
