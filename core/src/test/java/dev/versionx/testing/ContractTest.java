package dev.versionx.testing;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ContractTest {
    private final Contract released = Contract.parse(new Contract()
            .offers("update", "--to VALUE")
            .demands("update", "NAME")
            .subject("status")
            .lines());

    @Test
    void offeringMoreAndDemandingLessBreaksNothing() {
        Contract now = new Contract()
                .offers("update", "--to VALUE")
                .offers("status", "--all")
                .demands("apply", "FILE");

        assertThat(now.breaks(released)).isEmpty();
    }

    @Test
    void aLostSubjectALostOfferAndANewDemandEachBreak() {
        Contract now = new Contract().offers("update", "--to").demands("update", "--why");

        assertThat(now.breaks(released))
                .containsExactly("status is gone", "update has lost --to VALUE", "update now demands --why");
    }
}
