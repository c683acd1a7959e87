using System;

namespace Ads1298
{
    /// <summary>The limb electrodes that are measured.</summary>
    [Flags]
    public enum Limbs
    {
        /// <summary>No electrode.</summary>
        None = 0,

        /// <summary>RA, on IN2N and IN3N.</summary>
        RightArm = 1,

        /// <summary>LA, on IN2P.</summary>
        LeftArm = 2,

        /// <summary>LL, on IN3P.</summary>
        LeftLeg = 4,

        /// <summary>All three.</summary>
        All = RightArm | LeftArm | LeftLeg,
    }
}
