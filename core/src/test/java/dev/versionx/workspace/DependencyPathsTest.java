package dev.versionx.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.ecosystem.LockGraph;
import dev.versionx.ecosystem.LockGraph.Direct;
import dev.versionx.ecosystem.LockGraph.Edge;
import dev.versionx.registry.LockedPackage;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class DependencyPathsTest {
    @Test
    void aSmallGraphGivesEveryPathAndGoesRoundNoCycle() {
        LockGraph graph = new LockGraph(
                List.of(direct("app", "lint", true), direct("app", "a", false), direct("lib", "other", false)),
                Stream.of("a b", "a c", "b c", "c b", "c target", "target a", "lint target")
                        .map(pair -> edge(pair.split(" ", -1)[0], pair.split(" ", -1)[1]))
                        .toList());

        DependencyPaths.Found found = new DependencyPaths(graph).to(locked("target"));

        assertThat(found.chains())
                .map(DependencyPathsTest::text)
                .containsExactly("app a c target", "app a b c target", "app lint target");
        assertThat(found.truncated()).isFalse();
    }

    @Test
    @Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void aGraphWithCountlessPathsGivesAFewThatCoverEachMemberAndParent() {
        List<Edge> edges = new ArrayList<>();
        for (int from = 0; from < 80; from++) {
            for (int to = 0; to < 80; to++) {
                edges.add(edge("p" + from, "p" + to));
            }
        }
        edges.addAll(
                List.of(edge("p7", "target"), edge("p9", "far"), edge("far", "farther"), edge("farther", "target")));
        List<Direct> members = List.of(direct("one", "p0", false), direct("two", "p1", true));

        DependencyPaths.Found found = new DependencyPaths(new LockGraph(members, edges)).to(locked("target"));

        assertThat(found.truncated()).isTrue();
        assertThat(found.chains())
                .hasSize(50)
                .map(DependencyPathsTest::text)
                .contains("one p0 p7 target", "two p1 p7 target", "one p0 p9 far farther target");
    }

    @Test
    @Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void everyMemberHasAPathHoweverManyThereAreAndHoweverLongItIs() {
        List<Edge> chain = IntStream.range(0, 2000)
                .mapToObj(at -> edge("p" + at, "p" + (at + 1)))
                .toList();
        List<Direct> members = IntStream.range(0, 60)
                .mapToObj(at -> direct("m" + at, "p0", false))
                .toList();

        assertThat(new DependencyPaths(new LockGraph(members, chain))
                        .to(locked("p2000"))
                        .chains())
                .hasSize(60)
                .allMatch(path -> path.edges().size() == 2000);
    }

    private static String text(DependencyPaths.Chain chain) {
        return chain.start().member() + " " + chain.start().to().name()
                + chain.edges().stream().map(edge -> " " + edge.to().name()).collect(Collectors.joining());
    }

    private static Direct direct(String member, String name, boolean development) {
        return new Direct(member, locked(name), null, development);
    }

    private static Edge edge(String from, String to) {
        return new Edge(locked(from), locked(to), null);
    }

    private static LockedPackage locked(String name) {
        return new LockedPackage(name, "1.0.0");
    }
}
