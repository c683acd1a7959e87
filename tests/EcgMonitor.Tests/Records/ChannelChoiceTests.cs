using EcgMonitor.Records;

namespace EcgMonitor.Tests.Records;

public class ChannelChoiceTests : FileTest
{
    [Theory]
    [InlineData("II", "MLII|ii|ECG II|ECG_II|ecgII|Lead II|lead-ii|ECG Lead II|EKG II|DII|D2|ML2|MDC_ECG_LEAD_II|Ableitung II|II ")]
    [InlineData("I", "i|MLI|ECG I filtered|Dérivation I")]
    [InlineData("aVR", "AVR|avr|ECG aVR")]
    [InlineData("V1", "v1|MCL1|ECG V1|mod.V1|MV1")]
    [InlineData(null, "ECG|EKG|ecg|ECG1|ECG 2|V|MCL|CM5|vx|V4R|Lead 2|ECG LL-RA|ECG C3|Lead II raw value|ECG thorax|EXG Channel 0|Electrocardiogram")]
    public void A_lead_is_known_in_any_spelling(string? lead, string spellings) => Assert.All(spellings.Split('|'), name =>
    {
        Assert.True(LeadName.IsEcg(name));
        Assert.Equal(lead, LeadName.Canonical(name));
    });

    [Fact]
    public void Other_signals_are_never_ECG() => Assert.All(
        "ABP|ART1|PAP|CVP|PLETH|Pleth II|PPG_red|RESP|SpO2|EEG Fpz-Cz|Fp1|EMG chin|hr|rr|ECG Heart Rate|ECG_Quality|LeadOff|Lead off|Blood pressure|Accel Channel 0".Split('|'),
        name => Assert.Equal((true, false), (LeadName.IsOtherSignal(name), LeadName.IsEcg(name))));

    [Theory]
    [InlineData("MLII,V5,PLETH", null, "MLII,V5", "1,2")]
    [InlineData("ECG I,ECG I filtered,x", null, "ECG I", "1")]
    [InlineData("a,RESP,b", null, "a,b", "1,3")]
    [InlineData("MLII,V5,PLETH", "v5,II", "V5,MLII", "2,1")]
    [InlineData("ECG,ECG,x", "ECG,ECG", "ECG,ECG", "1,2")]
    [InlineData("ECG1,ECG2,ABP", "II,V1", "II,V1", "1,2")]
    [InlineData("a,b,c", "-,I,-", "I", "2")]
    [InlineData("a,b,c", "3=II,a=V5", "II,V5", "3,1")]
    [InlineData("EEG 1,EEG 2,x", "EEG 2=II", "II", "2")]
    public void Leads_are_chosen_by_name_or_by_the_flag(string columns, string? flag, string leads, string values)
    {
        MemoryEcg ecg = EcgFiles.Load(Table(columns), new InputOptions(250, "uV", flag?.Split(',')));

        Assert.Equal((leads, values), (string.Join(',', ecg.LeadNames), string.Join(',', ecg.Leads.Select(lead => lead[0]))));
    }

    [Theory]
    [InlineData("II,V5,PLETH", "PLETH", "'PLETH' is not an ECG lead")]
    [InlineData("II,V5,p (mmHg)", "p=I", "'p' is not an ECG lead")]
    [InlineData("II,V5,PLETH", "I,II", "no lead 'I'. Its signals are II, V5, PLETH")]
    [InlineData("a,b,c", "II", "no lead 'II'")]
    public void The_flag_cannot_make_another_signal_into_a_lead(string columns, string flag, string cause) =>
        Assert.Contains(cause, Refusal(Table(columns), new InputOptions(250, "uV", flag.Split(','))));

    [Fact]
    public void An_unknown_signal_of_an_EEG_is_not_taken_for_an_ECG() => Assert.Contains("no ECG among", Refusal(Table("C3-A2,E1,AF7"), new InputOptions(250, "uV")));

    [Fact]
    public void Unnamed_signals_are_not_taken_in_silence() =>
        Assert.Contains("taken as ECG: a, b", Read(Table("a,RESP,b"), new InputOptions(250, "mV")).Warnings);

    [Fact]
    public void A_lead_without_a_unit_is_not_dropped_in_silence() =>
        Assert.Contains("for want of a unit: II", Read(Table("I (mV),II,x"), new InputOptions(250)).Warnings);

    [Fact]
    public void What_a_file_states_goes_before_the_flags_and_a_warning_says_so()
    {
        var read = Read(SaveRecord("r", Wave(100)), new InputOptions(500, "uV"));

        Assert.Equal("250 Hz, mV, lead II", read.Summary);
        Assert.Contains("--fs 500 is not used", read.Warnings);
        Assert.Contains("--unit uV is not used", read.Warnings);
    }

    [Fact]
    public void The_unit_may_be_the_size_of_a_converters_step()
    {
        Assert.Equal(9.76f, EcgFiles.Load(Table("x,ecg (adu),y"), new InputOptions(250, "4.88uV")).Leads[0][0]);
        Assert.Contains("not a voltage", Refusal(Table("x,ecg,y"), new InputOptions(250, "mmHg")));
    }

    private string Table(string columns) => Save("a.csv", columns + "\n" + string.Concat(Enumerable.Repeat("1,2,3\n", 10)));
}
